import type { Numbers } from '../../cells/vectors.ts';
import type { Query } from './search.ts';

/** Stands for one over zero. Unlike infinity, it can be multiplied by zero. */
const STEEPEST = 1e300;

/** A segment as a query. A box ranks by the fraction of the way along at which it is entered. */
export abstract class Ray implements Query {
  readonly start: Float64Array = new Float64Array(3);
  readonly end: Float64Array = new Float64Array(3);
  /** From the start to the end. */
  readonly along: Float64Array = new Float64Array(3);
  /** One over each part of `along`. */
  readonly rates: Float64Array = new Float64Array(3);
  /** How near the segment must pass to a box. */
  reach = 0.5;
  limit = 0.5;

  /** @param at Where the two points start in their arrays. */
  aim(starts: Numbers, ends: Numbers, at = 0): void {
    for (let axis = 0; axis < 3; axis++) {
      this.start[axis] = starts[at + axis];
      this.end[axis] = ends[at + axis];
      const along = ends[at + axis] - starts[at + axis];
      this.along[axis] = along;
      this.rates[axis] = Math.abs(along) * STEEPEST > 1 ? 1 / along : STEEPEST;
    }
    this.limit = 1;
  }

  rank(box: Float64Array): number {
    const { start, rates, reach } = this;
    let entry = 0;
    let exit = 1;
    for (let axis = 0; axis < 3; axis++) {
      const low = (box[2 * axis] - reach - start[axis]) * rates[axis];
      const high = (box[2 * axis + 1] + reach - start[axis]) * rates[axis];
      entry = Math.max(entry, Math.min(low, high));
      exit = Math.min(exit, Math.max(low, high));
    }
    return entry <= exit ? entry : NaN;
  }

  abstract visit(cell: number): void;
}
