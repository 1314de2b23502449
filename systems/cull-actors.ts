import { query } from 'bitecs';
import { Sight } from '../components/actor.ts';
import type { World } from '../components/world.ts';
import { CellwrightError, toCellwrightError } from '../src/errors.ts';
import { shardCount } from '../src/parallel/executor.ts';
import { CLUSTER_SIZE, type CullArgs, cullBoxes, setFrustum, sightOfBox } from './cull-kernel.ts';
import { dispatch, ENTITIES_PER_SHARD, LEAST_TO_SHARD } from './dispatch.ts';
import { listLenses } from './lenses.ts';
import { surveyActors } from './survey-actors.ts';
import type { FrameStats, Runtime, System } from './system.ts';
import { listActors } from './update-transforms.ts';

/** What the last run left. Shared memory is kept since it is slow to make and to collect. */
interface Memory {
  readonly verdicts: Uint8Array;
  readonly counts: Int32Array;
  tick: number;
}

const memories = new WeakMap<World, Memory>();

/** The last tick at which any actor may have come into sight or left it. */
export function sightTick(world: World): number {
  return memories.get(world)?.tick ?? 0;
}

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
  run(runtime, { since, stats }): void {
    const { world, pool } = runtime;
    const { Culling, InView, Shown, Visibility, WorldBounds } = world.components;
    const settings = query(world, [Culling])[0];
    const actors = listActors(world);
    const lenses = listLenses(world);
    const memory = memoryFor(world, actors.length, lenses.length);
    const { verdicts, counts } = memory;
    const args = {
      actors,
      lenses,
      verdicts,
      leastPixels: Culling.leastPixels[settings],
      frustum: Culling.frustum[settings] === 1,
      visible: Visibility.visible,
      views: Shown.views,
      boxes: WorldBounds.box,
      sight: InView.sight,
      counts,
    };
    const { undecided, differs } = judgeClusters(world, args);
    const cullers = Culling.cullers[settings];
    InView.lastChanged = ++world.tick;
    const isAsBefore =
      !(undecided || differs || cullers?.size || Culling.occlusion[settings]) &&
      memory.tick > 0 &&
      Math.max(Visibility.lastChanged, Culling.lastChanged) <= since;
    if (isAsBefore) return;

    memory.tick = world.tick;
    const shardFrom = undecided * CLUSTER_SIZE < LEAST_TO_SHARD ? Infinity : 0;
    dispatch(pool, cullBoxes, args, actors.length, { shardFrom });
    stats.actorsVisible = stats.actorsCulled = 0;
    for (let i = 0; i < counts.length; i += 2) {
      stats.actorsVisible += counts[i];
      stats.actorsCulled += counts[i + 1];
    }
    if (cullers) runCullers(runtime, cullers, actors, stats);
  },
};

function memoryFor(world: World, actorCount: number, lensCount: number): Memory {
  const verdictCount = lensCount * shardCount(actorCount, CLUSTER_SIZE);
  const countCount = 2 * shardCount(actorCount, ENTITIES_PER_SHARD);
  const known = memories.get(world);
  if (known?.verdicts.length === verdictCount && known.counts.length === countCount) return known;
  const verdicts = world.allocate(Uint8Array, verdictCount);
  const memory = { verdicts, counts: world.allocate(Int32Array, countCount), tick: 0 };
  memories.set(world, memory);
  return memory;
}

/** Writes the verdicts. Returns how many leave it to each actor, and whether any is new. */
function judgeClusters(
  world: World,
  { actors, lenses, verdicts, frustum, leastPixels }: CullArgs,
): { undecided: number; differs: boolean } {
  let undecided = 0;
  let differs = false;
  for (const [view, lens] of lenses.entries()) {
    const { shown, boxes } = surveyActors(world, lens.bit);
    setFrustum(lens, lens.toClip);
    for (let cluster = 0, at = view; at < verdicts.length; cluster++, at += lenses.length) {
      const size = Math.min(CLUSTER_SIZE, actors.length - cluster * CLUSTER_SIZE);
      let verdict: number = shown[cluster] === 0 ? Sight.Hidden : Sight.Partly;
      if (shown[cluster] === size) verdict = frustum ? sightOfBox(boxes, 6 * cluster) : Sight.Whole;
      if (verdict === Sight.Whole && leastPixels > 0) verdict = Sight.Partly;
      if (verdict === Sight.Partly) undecided++;
      if (verdict !== verdicts[at]) differs = true;
      verdicts[at] = verdict;
    }
  }
  return { undecided, differs };
}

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
