import { CellwrightError } from '../errors.ts';
import { type Executor, shardCount } from './executor.ts';

const MOST_ITEMS = 2 ** 31 - 1;

/**
 * The middle of count, prefix sum, fill. A counting kernel writes `width` counts for its shard, at
 * `width * shard`. After `accumulate`, the same entries say where the shard starts to write, and
 * the next row says where it ends.
 */
export function createTally(executor: Executor, count: number, width = 1): Int32Array {
  return executor.allocate(Int32Array, width * (shardCount(count) + 1));
}

/** Turns each column of counts into its running total before each shard. Returns the totals. */
export function accumulate(tally: Int32Array, width = 1): number[] {
  return Array.from({ length: width }, (_, column) => {
    let total = 0;
    for (let at = column; at < tally.length; at += width) {
      const count = tally[at];
      tally[at] = total;
      total += count;
    }
    if (total <= MOST_ITEMS) return total;
    throw new CellwrightError('too-large', `The result needs ${total} ids, past ${MOST_ITEMS}`);
  });
}
