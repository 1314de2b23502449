import type { World } from '../components/world.ts';
import { type Bounds, EMPTY_BOUNDS } from '../src/data/bounds.ts';
import { shardCount } from '../src/parallel/executor.ts';
import { CLUSTER_SIZE } from './cull-kernel.ts';
import { listActors } from './update-transforms.ts';

/** Where the visible actors of one view are, all together and in runs of the list of actors. */
export interface Survey {
  /** For each cluster: how many of its actors show, and the box around those. */
  readonly shown: Uint16Array;
  readonly boxes: Float64Array;
  bounds: Bounds;
  /** Whether any but an overlay has not been framed yet. */
  anyNew: boolean;
  tick: number;
}

const surveys = new WeakMap<World, Map<number, Survey>>();

/** The survey of the view with this bit. It is kept until an actor changes, whatever cameras do. */
export function surveyActors(world: World, bit: number): Survey {
  const { Framed, Shown, Visibility, WorldBounds } = world.components;
  const byView = surveys.get(world) ?? new Map<number, Survey>();
  surveys.set(world, byView);
  const switchedTick = Math.max(Framed.lastChanged, Shown.lastChanged, Visibility.lastChanged);
  const tick = Math.max(switchedTick, WorldBounds.lastChanged);
  let survey = byView.get(bit);
  if (survey?.tick === tick) return survey;
  const actors = listActors(world);
  const count = shardCount(actors.length, CLUSTER_SIZE);
  if (!survey || survey.shown.length < count) {
    const boxes = new Float64Array(12 * count);
    const shown = new Uint16Array(2 * count);
    survey = { boxes, shown, bounds: EMPTY_BOUNDS, anyNew: false, tick: -1 };
    byView.set(bit, survey);
  }
  const bounds: [...Bounds] = [...EMPTY_BOUNDS];
  const onlyMoved = switchedTick <= survey.tick && !survey.anyNew;
  survey.anyNew = false;
  for (let cluster = 0; cluster < count; cluster++) {
    const isKnown = onlyMoved && survey.shown[cluster] === CLUSTER_SIZE;
    if (surveyCluster(world, actors, isKnown ? 0 : bit, survey, cluster)) survey.anyNew = true;
    for (let low = 0; low < 6; low += 2) {
      bounds[low] = Math.min(bounds[low], survey.boxes[6 * cluster + low]);
      bounds[low + 1] = Math.max(bounds[low + 1], survey.boxes[6 * cluster + low + 1]);
    }
  }
  return Object.assign(survey, { bounds, tick });
}

/**
 * Returns whether any of its actors is new.
 * @param bit 0 if all are known to be visible in the view, and framed.
 */
function surveyCluster(
  { components }: World,
  actors: Readonly<Uint32Array>,
  bit: number,
  { boxes, shown }: Survey,
  cluster: number,
): boolean {
  const { box } = components.WorldBounds;
  const { visible } = components.Visibility;
  const { views, overlay } = components.Shown;
  const { framed } = components.Framed;
  let left = Infinity;
  let right = -Infinity;
  let front = Infinity;
  let back = -Infinity;
  let bottom = Infinity;
  let top = -Infinity;
  let count = 0;
  let anyNew = false;
  const end = Math.min((cluster + 1) * CLUSTER_SIZE, actors.length);
  for (let i = cluster * CLUSTER_SIZE; i < end; i++) {
    const actor = actors[i];
    const at = 6 * actor;
    if (!(box[at] <= box[at + 1])) continue;
    if (bit !== 0) {
      if (visible[actor] === 0 || (views[actor] & bit) === 0) continue;
      if (framed[actor] === 0 && overlay[actor] === 0) anyNew = true;
    }
    count++;
    if (box[at] < left) left = box[at];
    if (box[at + 1] > right) right = box[at + 1];
    if (box[at + 2] < front) front = box[at + 2];
    if (box[at + 3] > back) back = box[at + 3];
    if (box[at + 4] < bottom) bottom = box[at + 4];
    if (box[at + 5] > top) top = box[at + 5];
  }
  boxes[6 * cluster] = left;
  boxes[6 * cluster + 1] = right;
  boxes[6 * cluster + 2] = front;
  boxes[6 * cluster + 3] = back;
  boxes[6 * cluster + 4] = bottom;
  boxes[6 * cluster + 5] = top;
  shown[cluster] = count;
  return anyNew;
}
