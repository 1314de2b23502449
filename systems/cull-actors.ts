import { query } from 'bitecs';
import { Sight } from '../components/actor.ts';
import type { World } from '../components/world.ts';
import { CellwrightError, toCellwrightError } from '../src/errors.ts';
import { shardCount } from '../src/parallel/executor.ts';
import { cullBoxes } from './cull-kernel.ts';
import { dispatch, ENTITIES_PER_SHARD } from './dispatch.ts';
import { listLenses } from './lenses.ts';
import type { FrameStats, Runtime, System } from './system.ts';
import { listActors } from './update-transforms.ts';

/** Kept between frames, since shared memory is slow to make and to collect. */
const tallies = new WeakMap<World, Int32Array>();

/** Finds the actors that some view sees, that are large enough, and that no culler leaves out. */
export const cullActors: System = {
  name: 'cull',
  reads: [
    'CameraMatrices',
    'WorldBounds',
    'Visibility',
    'Geometry',
    'Shown',
    'Property',
    'Culling',
  ],
  writes: ['InView'],
  run(runtime, { stats }): void {
    const { world, pool } = runtime;
    const { Culling, InView, Shown, Visibility, WorldBounds } = world.components;
    const settings = query(world, [Culling])[0];
    const actors = listActors(world);
    const length = 2 * shardCount(actors.length, ENTITIES_PER_SHARD);
    let counts = tallies.get(world);
    if (counts?.length !== length) {
      counts = world.allocate(Int32Array, length);
      tallies.set(world, counts);
    }
    const args = {
      actors,
      lenses: listLenses(world),
      leastPixels: Culling.leastPixels[settings],
      frustum: Culling.frustum[settings] === 1,
      visible: Visibility.visible,
      views: Shown.views,
      boxes: WorldBounds.box,
      sight: InView.sight,
      counts,
    };
    dispatch(pool, cullBoxes, args, actors.length);
    stats.actorsVisible = stats.actorsCulled = 0;
    for (let i = 0; i < length; i += 2) {
      stats.actorsVisible += counts[i];
      stats.actorsCulled += counts[i + 1];
    }
    const cullers = Culling.cullers[settings];
    if (cullers) runCullers(runtime, cullers, actors, stats);
    InView.lastChanged = ++world.tick;
  },
};

/** A culler that throws is reported once and removed, and leaves nothing out. */
function runCullers(
  { world, report }: Runtime,
  cullers: Set<(entity: number) => boolean>,
  actors: Readonly<Uint32Array>,
  stats: FrameStats,
): void {
  const { Culling, InView } = world.components;
  const { sight } = InView;
  for (const culler of cullers) {
    try {
      for (let i = 0; i < actors.length; i++) {
        if (sight[actors[i]] < Sight.Partly || !culler(actors[i])) continue;
        sight[actors[i]] = Sight.Culled;
        stats.actorsVisible--;
        stats.actorsCulled++;
      }
    } catch (cause) {
      cullers.delete(culler);
      // Later than this run's end, so that the next frame brings back what it had left out.
      queueMicrotask(() => {
        Culling.lastChanged = ++world.tick;
      });
      const { code, message } = toCellwrightError(cause);
      report.error(
        new CellwrightError(code, `A culler failed and was removed: ${message}`, { cause }),
      );
    }
  }
}
