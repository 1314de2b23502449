import { asBuffer, query } from 'bitecs';
import type { World } from '../components/world.ts';
import { dispatch } from './dispatch.ts';
import type { System } from './system.ts';
import { Goal, place, type TransformArgs, transformActors } from './transform-kernel.ts';

/** Derives the matrix and the world bounds of each actor that moved or whose data changed. */
export const updateTransforms: System = {
  name: 'transform',
  reads: ['Transform', 'UserMatrix', 'Bounds'],
  writes: ['WorldMatrix', 'WorldBounds'],
  run({ world, pool }, { since }): void {
    const { WorldBounds, WorldMatrix } = world.components;
    const args = transformArgs(world, since);
    placeAssemblies(world, args);
    dispatch(pool, transformActors, args, args.actors.length);
    WorldMatrix.lastChanged = WorldBounds.lastChanged = args.now;
  },
};

/** Every actor. The list is good until entities are next added or removed. */
export function listActors(world: World): Readonly<Uint32Array> {
  return query(world, [world.components.InView], asBuffer) as Readonly<Uint32Array>;
}

export function transformArgs(world: World, since: number): TransformArgs {
  const { Bounds, Mapper, Nesting, Transform } = world.components;
  const { UserMatrix, WorldBounds, WorldMatrix } = world.components;
  return {
    actors: listActors(world),
    since,
    now: ++world.tick,
    position: Transform.position,
    origin: Transform.origin,
    scale: Transform.scale,
    orientation: Transform.orientation,
    transformChanged: Transform.changed,
    parents: Nesting.parent,
    hasMatrix: Nesting.hasMatrix,
    userMatrices: UserMatrix.matrix,
    userMatrixChanged: UserMatrix.changed,
    datasets: Mapper.dataset,
    boxes: Bounds.box,
    boxChanged: Bounds.changed,
    matrices: WorldMatrix.matrix,
    matrixChanged: WorldMatrix.changed,
    turnedTicks: WorldMatrix.turnedTick,
    worldBoxes: WorldBounds.box,
    worldBoxChanged: WorldBounds.changed,
  };
}

/** For each assembly, the `now` of the last run that reached it. */
const visits = new WeakMap<World, Float64Array>();

let sorted = new Uint32Array(0);

/** Places each assembly after those around it, without walking the actors in them. */
function placeAssemblies(world: World, args: TransformArgs): void {
  const { Assembly } = world.components;
  let visited = visits.get(world);
  if (visited?.length !== Assembly.changed.length) {
    visited = new Float64Array(Assembly.changed.length);
    visits.set(world, visited);
  }
  const assemblies = query(world, [Assembly]);
  if (sorted.length < assemblies.length) sorted = new Uint32Array(2 * assemblies.length);
  let count = 0;
  const waiting: number[] = [];
  for (const assembly of assemblies) {
    for (let next = assembly; next !== 0 && visited[next] !== args.now; next = args.parents[next]) {
      visited[next] = args.now;
      waiting.push(next);
    }
    while (waiting.length > 0) sorted[count++] = waiting.pop() as number;
  }
  place(args, sorted, 0, count, Goal.WorldMatrix);
}
