import { Sight } from '../components/actor.ts';
import { defineKernel } from '../src/parallel/executor.ts';

/** What culling needs of a view. It is plain data, which workers are sent. */
export interface Lens {
  /** Its bit in `Shown.views`. */
  readonly bit: number;
  /** From the world to clip coordinates. */
  readonly toClip: Float64Array;
  /** In CSS pixels. */
  readonly width: number;
  readonly height: number;
  /** The CSS pixels that a unit of length covers where the clip coordinate w is 1. */
  readonly pixelsPerUnit: number;
  /** How many CSS pixels a wide line or a point may reach past its bounds. */
  readonly reach: number;
}

const CLUSTER_BITS = 7;
/** Actors that were added together tend to lie together, so each run of this many is tested as one. */
export const CLUSTER_SIZE = 1 << CLUSTER_BITS;

export interface CullArgs {
  actors: Readonly<Uint32Array>;
  lenses: readonly Lens[];
  /** For each cluster, and in it each lens: the sight of all its actors, or `Partly` if they may differ. */
  verdicts: Uint8Array;
  leastPixels: number;
  frustum: boolean;
  visible: Uint8Array;
  views: Uint32Array;
  boxes: Float64Array;
  sight: Uint8Array;
  /** For each shard, how many of its actors are in sight, and how many culled. */
  counts: Int32Array;
}

export const cullBoxes = defineKernel('cullBoxes', (args: CullArgs, start, end, shard) => {
  const { actors, lenses, verdicts, leastPixels, frustum, visible, views, boxes, sight } = args;
  let seen = 0;
  let culled = 0;
  for (let view = 0; view < lenses.length; view++) {
    const lens = lenses[view];
    const { bit } = lens;
    setFrustum(lens, lens.toClip);
    seen = culled = 0;
    for (let i = start; i < end; i++) {
      const actor = actors[i];
      const box = 6 * actor;
      let result = verdicts[(i >> CLUSTER_BITS) * lenses.length + view];
      if (result !== Sight.Partly) {
        // The cluster's verdict holds.
      } else if (
        visible[actor] === 1 &&
        (views[actor] & bit) !== 0 &&
        boxes[box] <= boxes[box + 1]
      ) {
        result = frustum ? sightOfBox(boxes, box) : Sight.Whole;
        // A single point has no size of its own, and yet it shows.
        const pixels = leastPixels > 0 ? pixelsAcross(lens, boxes, box) : 0;
        if (pixels > 0 && pixels < leastPixels) result = Sight.Culled;
      } else {
        result = Sight.Hidden;
      }
      if (view > 0 && sight[actor] > result) result = sight[actor];
      sight[actor] = result;
      if (result >= Sight.Partly) seen++;
      else if (result === Sight.Culled) culled++;
    }
  }
  args.counts[2 * shard] = seen;
  args.counts[2 * shard + 1] = culled;
});

/** The rows of the matrix to clip coordinates, in which the frustum is |x|, |y|, |z| <= w. */
const rows = new Float64Array(16);

/** Sets what `sightOfBox` tests against: the view, widened by the reach of lines and points. */
export function setFrustum({ width, height, reach }: Lens, toClip: Float64Array): void {
  for (let column = 0; column < 4; column++) {
    rows[column] = toClip[4 * column] / (1 + (2 * reach) / width);
    rows[4 + column] = toClip[4 * column + 1] / (1 + (2 * reach) / height);
    rows[8 + column] = toClip[4 * column + 2];
    rows[12 + column] = toClip[4 * column + 3];
  }
}

/** Tests a box against each of the planes w + x, w - x, w + y and so on. */
export function sightOfBox(boxes: Float64Array, box: number): number {
  const halfX = 0.5 * (boxes[box + 1] - boxes[box]);
  const halfY = 0.5 * (boxes[box + 3] - boxes[box + 2]);
  const halfZ = 0.5 * (boxes[box + 5] - boxes[box + 4]);
  const x = boxes[box] + halfX;
  const y = boxes[box + 2] + halfY;
  const z = boxes[box + 4] + halfZ;
  const wx = rows[12];
  const wy = rows[13];
  const wz = rows[14];
  const w = wx * x + wy * y + wz * z + rows[15];
  let sight: number = Sight.Whole;
  for (let row = 0; row < 12; row += 4) {
    const a = rows[row];
    const b = rows[row + 1];
    const c = rows[row + 2];
    const along = a * x + b * y + c * z + rows[row + 3];
    const low = Math.abs(wx + a) * halfX + Math.abs(wy + b) * halfY + Math.abs(wz + c) * halfZ;
    const high = Math.abs(wx - a) * halfX + Math.abs(wy - b) * halfY + Math.abs(wz - c) * halfZ;
    if (w + along >= low && w - along >= high) continue;
    if (w + along < -low || w - along < -high) return Sight.Culled;
    sight = Sight.Partly;
  }
  return sight;
}

/** The CSS pixels that a unit of length covers at a box's nearest corner. Infinite at the eye. */
export function pixelsPerUnitAt(lens: Lens, boxes: Float64Array, box: number): number {
  const { toClip } = lens;
  let w = toClip[15];
  for (let axis = 0; axis < 3; axis++) {
    const slope = toClip[4 * axis + 3];
    w += slope * boxes[box + 2 * axis + (slope < 0 ? 1 : 0)];
  }
  return w > 0 ? lens.pixelsPerUnit / w : Infinity;
}

/** How long a box's diagonal is on screen at the most, in CSS pixels. */
export function pixelsAcross(lens: Lens, boxes: Float64Array, box: number): number {
  const x = boxes[box + 1] - boxes[box];
  const y = boxes[box + 3] - boxes[box + 2];
  const z = boxes[box + 5] - boxes[box + 4];
  return Math.sqrt(x * x + y * y + z * z) * pixelsPerUnitAt(lens, boxes, box);
}
