/** What actors and assemblies have in common: a place in the tree and in space. */
import { markChanged, toggleComponent, type World, writeNumbers } from '../components/world.ts';
import { CellwrightError } from '../src/errors.ts';
import { entitiesWithin } from '../systems/assemblies.ts';
import type { PlacementOptions } from './actor-options.ts';
import type { Assembly } from './assembly.ts';
import type { Handle } from './handle.ts';
import { writeColumns } from './write-columns.ts';

/** Takes checked options, and ignores those that are not about placement. */
export function writePlacement({ context, entity }: Handle, options: PlacementOptions): void {
  const { world } = context;
  const { Nesting, Transform, UserMatrix } = world.components;
  const { scale, matrix } = options;
  const before = world.tick;
  const values: Record<string, unknown> = { ...options };
  if (typeof scale === 'number') values.scale = [scale, scale, scale];
  if ('parent' in options) {
    values.parent = options.parent?.entity;
    joinParent(world, entity, options.parent?.entity ?? 0);
  }
  if ('matrix' in options) {
    values.hasMatrix = matrix !== undefined;
    toggleComponent(world, UserMatrix, entity, matrix !== undefined);
    if (matrix) writeNumbers(world, UserMatrix, UserMatrix.matrix, entity, matrix);
  }
  if (world.tick > before) markChanged(world, Transform, entity);
  writeColumns(world, Transform, entity, values);
  writeColumns(world, Nesting, entity, values);
  if ('parent' in options || 'visible' in options) inherit(world, entity, 'visible');
  if ('parent' in options || 'pickable' in options) inherit(world, entity, 'pickable');
  if (options.draggable) context.onDraggable?.();
}

function joinParent(world: World, entity: number, parent: number): void {
  const { Assembly, Nesting } = world.components;
  if (Nesting.parent[entity] === parent) return;
  const canLoop = parent === entity || Assembly.parts[entity]?.size;
  for (let above = canLoop ? parent : 0; above !== 0; above = Nesting.parent[above]) {
    if (above === entity) {
      throw new CellwrightError('bad-option', 'An assembly cannot be a part of itself');
    }
  }
  leaveParent(world, entity);
  Assembly.parts[parent]?.add(entity);
  markChanged(world, Nesting, entity);
}

export function leaveParent({ components: { Assembly, Nesting } }: World, entity: number): void {
  Assembly.parts[Nesting.parent[entity]]?.delete(entity);
}

function inherit(world: World, root: number, name: 'visible' | 'pickable'): void {
  const { Lod, Nesting, Visibility } = world.components;
  for (const entity of entitiesWithin(world, root)) {
    const parent = Nesting.parent[entity];
    const value = Nesting[name][entity] & (parent === 0 ? 1 : Visibility[name][parent]);
    if (Visibility[name][entity] === value) continue;
    Visibility[name][entity] = value;
    for (const level of Lod.levels[entity] ?? []) Visibility[name][level.entity] = value;
    markChanged(world, Visibility, entity);
  }
}

export function parentOf({ context: { world, handles }, entity }: Handle): Assembly | undefined {
  return handles.get(world.components.Nesting.parent[entity]) as Assembly | undefined;
}

/** The outermost comes first. */
export function assembliesAround(part: Handle): Assembly[] {
  const around: Assembly[] = [];
  for (let above = parentOf(part); above; above = parentOf(above)) around.push(above);
  return around.reverse();
}
