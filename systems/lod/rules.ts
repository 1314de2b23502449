/** The rules that pick a level. Each favours the current one a little, so that none flickers. */
import type { Rung } from '../../components/lod.ts';

/** By this factor, a measure must pass a threshold before the level follows. */
const STICKINESS = 1.15;

/** The coarsest level whose error is within `tolerance`, in the dataset's units. */
export function levelByError(rungs: readonly Rung[], current: number, tolerance: number): number {
  if (tolerance === 0) return 0;
  let level = rungs.length - 1;
  while (level > 0 && rungs[level].error * (level > current ? STICKINESS : 1) > tolerance) level--;
  return level;
}

/** Without its own distance, level 1 takes over this many diagonals away, and each next at twice that. */
const FIRST_DIAGONALS = 4;

/** The coarsest level whose distance has been reached. */
export function levelByDistance(
  rungs: readonly Rung[],
  current: number,
  distance: number,
  diagonal: number,
): number {
  for (let level = rungs.length - 1; level > 0; level--) {
    const from = rungs[level].distance ?? FIRST_DIAGONALS * diagonal * 2 ** (level - 1);
    if (distance * (level <= current ? STICKINESS : 1) >= from) return level;
  }
  return 0;
}

/** The finest level that costs no more than `share`, or else the last. */
export function levelByCost(rungs: readonly Rung[], current: number, share: number): number {
  let level = 0;
  const last = rungs.length - 1;
  while (level < last && rungs[level].cost * (level < current ? STICKINESS : 1) > share) level++;
  return level;
}

/** A rate that leaves no more than this part of the allowance unused is kept. */
const SPARE = 0.25;
const SEARCH_STEPS = 14;

/**
 * The greatest rate, in primitives for each pixel covered, whose total cost fits the allowance. What
 * an actor cannot use thus goes to the others. The last frame's rate is kept if it still does.
 */
export function findRate(
  costAt: (rate: number) => number,
  allowance: number,
  last: number,
): number {
  const cost = costAt(last);
  if (cost <= allowance && cost >= (1 - SPARE) * allowance) return last;
  if (costAt(Infinity) <= allowance) return Infinity;
  if (cost <= allowance && costAt(STICKINESS * last) > allowance) return last;
  let [low, high] = [-30, 30];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const middle = (low + high) / 2;
    if (costAt(2 ** middle) <= allowance) low = middle;
    else high = middle;
  }
  return 2 ** low;
}
