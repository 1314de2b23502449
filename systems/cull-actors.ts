import { shardCount } from '../src/parallel/executor.ts';
import { cullBoxes } from './cull-kernel.ts';
import { dispatch, ENTITIES_PER_SHARD } from './dispatch.ts';
import { listLenses } from './lenses.ts';
import type { System } from './system.ts';
import { listActors } from './update-transforms.ts';

/** Finds the actors that some view sees. */
export const cullActors: System = {
  name: 'cull',
  reads: ['CameraMatrices', 'WorldBounds', 'Visibility', 'Geometry', 'Shown', 'Property'],
  writes: ['InView'],
  run({ world, pool }, { stats }): void {
    const { InView, Shown, Visibility, WorldBounds } = world.components;
    const actors = listActors(world);
    const counts = world.allocate(Int32Array, 2 * shardCount(actors.length, ENTITIES_PER_SHARD));
    const args = {
      actors,
      lenses: listLenses(world),
      leastPixels: 0,
      frustum: true,
      visible: Visibility.visible,
      views: Shown.views,
      boxes: WorldBounds.box,
      sight: InView.sight,
      counts,
    };
    dispatch(pool, cullBoxes, args, actors.length);
    stats.actorsVisible = stats.actorsCulled = 0;
    for (let i = 0; i < counts.length; i += 2) {
      stats.actorsVisible += counts[i];
      stats.actorsCulled += counts[i + 1];
    }
    InView.lastChanged = ++world.tick;
  },
};
