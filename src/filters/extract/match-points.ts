import type { FloatArray } from '../../data/array-types.ts';
import { boundsOfPoints, diagonalOfBounds } from '../../data/bounds.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { matchKeys } from '../../parallel/match-keys.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { scramble } from '../skin/boundary-points.ts';

/**
 * For each point, the point that stands for it: itself, or else the first such point within the
 * tolerance. So no point moves further than that. A point that is not finite stands alone.
 */
export function matchPoints(
  workspace: Workspace,
  points: FloatArray,
  tolerance: number,
): Int32Array {
  const count = points.length / 3;
  const keys = workspace.scratch(Int32Array, 4 * count);
  // Three doubles are too wide for a key, so x and y are matched first, and then that match and z.
  workspace.run(keyPoints, { points, keys, columns: undefined }, count);
  const columns = matchKeys(workspace, keys, 4);
  workspace.run(keyPoints, { points, keys, columns }, count);
  const firsts = matchKeys(workspace, keys, 4);
  if (tolerance > 0) matchNearby(workspace, points, tolerance, firsts);
  return firsts;
}

interface KeyArgs {
  points: FloatArray;
  keys: Int32Array;
  columns: Int32Array | undefined;
}

const pair = new Float64Array(2);
const words = new Int32Array(pair.buffer);

const keyPoints = defineKernel('keyPoints', ({ points, keys, columns }: KeyArgs, start, end) => {
  for (let id = start; id < end; id++) {
    const x = points[3 * id];
    const y = points[3 * id + 1];
    const z = points[3 * id + 2];
    // Adding zero turns -0 into 0.
    pair[0] = (columns ? z : x) + 0;
    pair[1] = y + 0;
    if (columns) pair[1] = Number.isFinite(x + y + z) ? columns[id] : -1 - id;
    // Round numbers have few bits set. This spreads them, and keeps unequal keys unequal.
    for (let k = 3, mixed = 0; k >= 0; k--) {
      mixed = scramble(words[k] ^ mixed);
      keys[4 * id + k] = mixed;
    }
  }
});

/** Keeps the index of a bin within 32 bits. */
const MOST_BINS = 2 ** 30;

/** Bins are wider than a ball of the tolerance, so it meets at most eight. */
function matchNearby(
  { scratch }: Workspace,
  points: FloatArray,
  tolerance: number,
  firsts: Int32Array,
): void {
  const bounds = boundsOfPoints(points);
  const width = Math.max(4 * tolerance, diagonalOfBounds(bounds) / MOST_BINS);
  const heads = scratch(Int32Array, 2 ** (32 - Math.clz32(firsts.length))).fill(-1);
  const nexts = scratch(Int32Array, firsts.length);
  const bin = (value: number, axis: number): number =>
    Math.floor((value - bounds[2 * axis]) / width);
  const slot = (i: number, j: number, k: number): number =>
    scramble(i ^ scramble(j ^ scramble(k))) & (heads.length - 1);

  for (let id = 0; id < firsts.length; id++) {
    const x = points[3 * id];
    const y = points[3 * id + 1];
    const z = points[3 * id + 2];
    firsts[id] = firsts[firsts[id]];
    if (firsts[id] !== id || !Number.isFinite(x + y + z)) continue;
    for (let k = bin(z - tolerance, 2); k <= bin(z + tolerance, 2); k++) {
      for (let j = bin(y - tolerance, 1); j <= bin(y + tolerance, 1); j++) {
        for (let i = bin(x - tolerance, 0); i <= bin(x + tolerance, 0); i++) {
          for (let other = heads[slot(i, j, k)]; other >= 0; other = nexts[other]) {
            const at = 3 * other;
            const square =
              (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2;
            if (square <= tolerance ** 2 && other < firsts[id]) firsts[id] = other;
          }
        }
      }
    }
    if (firsts[id] !== id) continue;
    const home = slot(bin(x, 0), bin(y, 1), bin(z, 2));
    nexts[id] = heads[home];
    heads[home] = id;
  }
}
