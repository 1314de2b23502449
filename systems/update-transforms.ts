import { asBuffer, query } from 'bitecs';
import { dispatch } from './dispatch.ts';
import type { System } from './system.ts';
import { type TransformArgs, transformActors } from './transform-kernel.ts';

/** Derives the matrix and the world bounds of each actor that moved or whose data changed. */
export const updateTransforms: System = {
  name: 'transform',
  reads: ['Transform', 'Bounds'],
  writes: ['WorldMatrix', 'WorldBounds'],
  run({ world, pool }, { since }): void {
    const { Bounds, Mapper, Transform, WorldBounds, WorldMatrix } = world.components;
    const actors = query(world, [Transform, Mapper], asBuffer) as Readonly<Uint32Array>;
    const now = ++world.tick;
    const args: TransformArgs = {
      actors,
      since,
      now,
      position: Transform.position,
      origin: Transform.origin,
      scale: Transform.scale,
      orientation: Transform.orientation,
      transformChanged: Transform.changed,
      datasets: Mapper.dataset,
      boxes: Bounds.box,
      boxChanged: Bounds.changed,
      matrices: WorldMatrix.matrix,
      matrixChanged: WorldMatrix.changed,
      worldBoxes: WorldBounds.box,
      worldBoxChanged: WorldBounds.changed,
    };
    dispatch(pool, transformActors, args, actors.length);
    WorldMatrix.lastChanged = WorldBounds.lastChanged = now;
  },
};
