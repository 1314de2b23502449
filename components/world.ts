import {
  addComponent,
  addEntity,
  createWorld as createBitecsWorld,
  getEntityComponents,
  hasComponent,
  removeComponent,
  removeEntity,
} from 'bitecs';
import type { Allocate, NumberArray } from '../src/data/array-types.ts';
import { ACTOR_COMPONENTS } from './actor.ts';
import { LOCATOR_COMPONENTS } from './locator.ts';
import { LOD_COMPONENTS } from './lod.ts';
import { LOOK_COMPONENTS } from './look.ts';
import { PIPELINE_COMPONENTS } from './pipeline.ts';
import {
  createStore,
  type ReservedColumns,
  resetRow,
  type Store,
  type StoreBase,
} from './store.ts';
import { TESSELLATION_COMPONENTS } from './tessellation.ts';
import { VIEW_COMPONENTS } from './view.ts';

const SCHEMAS = {
  ...PIPELINE_COMPONENTS,
  ...TESSELLATION_COMPONENTS,
  ...LOCATOR_COMPONENTS,
  ...ACTOR_COMPONENTS,
  ...LOD_COMPONENTS,
  ...LOOK_COMPONENTS,
  ...VIEW_COMPONENTS,
} satisfies Record<string, ReservedColumns & Record<string, object>>;

export type ComponentName = keyof typeof SCHEMAS;
export type Components = { readonly [Name in ComponentName]: Store<(typeof SCHEMAS)[Name]> };

/** A bitecs world that owns its stores. Query it with bitecs: `query(world, [Transform])`. */
export interface World {
  readonly components: Components;
  /** Rises with every change. */
  tick: number;
  /** @internal Makes columns: in shared memory, where systems can be sharded. */
  readonly allocate: Allocate;
  /** @internal For each entity id, the tick of its creation, or 0. Ids are reused; these are not. */
  readonly births: number[];
  /** @internal The stores of users' components. */
  readonly customStores: Map<object, StoreBase>;
}

export function createWorld(allocate: Allocate): World {
  const stores = Object.entries(SCHEMAS).map(([name, schema]) => [
    name,
    createStore(schema, allocate),
  ]);
  const world: World = {
    components: Object.fromEntries(stores),
    tick: 0,
    allocate,
    births: [],
    customStores: new Map(),
  };
  return createBitecsWorld(world);
}

/** Tells the systems that rows of a component have been written: one, a list, or by default all. */
export function markChanged(
  world: World,
  component: StoreBase,
  entities?: number | ArrayLike<number>,
): void {
  const { changed } = component;
  const now = ++world.tick;
  component.lastChanged = now;
  if (typeof entities === 'number') changed[entities] = now;
  else if (entities === undefined) changed.fill(now);
  else for (let i = 0; i < entities.length; i++) changed[entities[i]] = now;
}

export function createEntity(world: World, ...components: StoreBase[]): number {
  const entity = addEntity(world);
  world.births[entity] = ++world.tick;
  for (const component of components) startRow(world, component, entity);
  return entity;
}

function startRow(world: World, component: StoreBase, entity: number): void {
  resetRow(component, entity, world.allocate);
  addComponent(world, entity, component);
  markChanged(world, component, entity);
}

/** Gives an entity a component with its initial values, or takes it away, unless that is so already. */
export function toggleComponent(
  world: World,
  component: StoreBase,
  entity: number,
  wanted: boolean,
): void {
  if (hasComponent(world, entity, component) === wanted) return;
  startRow(world, component, entity);
  if (!wanted) removeComponent(world, entity, component);
}

export function destroyEntity(world: World, entity: number): void {
  for (const component of getEntityComponents(world, entity)) {
    // Users may have added plain bitecs components.
    if (!(component.schema && component.changed)) continue;
    resetRow(component, entity, world.allocate);
    markChanged(world, component, entity);
  }
  world.births[entity] = 0;
  removeEntity(world, entity);
}

/** Returns a test of whether the entity that has this id now is still the same, living one. */
export function watchEntity(world: World, entity: number): () => boolean {
  const birth = world.births[entity];
  return () => birth > 0 && world.births[entity] === birth;
}

/** Writes an entity's numbers in one column, and marks a change only if they differ. */
export function writeNumbers(
  world: World,
  component: StoreBase,
  column: NumberArray,
  entity: number,
  values: ArrayLike<number>,
): void {
  let differs = false;
  for (let i = 0, at = entity * values.length; i < values.length; i++, at++) {
    const before = column[at];
    column[at] = values[i];
    differs ||= column[at] !== before;
  }
  if (differs) markChanged(world, component, entity);
}

/** A copy of an entity's numbers in one column. */
export function readNumbers<Tuple extends readonly number[]>(
  column: NumberArray,
  entity: number,
  width: Tuple['length'],
): Tuple {
  return Array.from(column.subarray(entity * width, (entity + 1) * width)) as unknown as Tuple;
}
