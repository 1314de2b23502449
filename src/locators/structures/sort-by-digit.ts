import { defineKernel, SHARD_SIZE } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';

/** One pass of a stable counting sort, by the digit `(key >> shift) & mask`. */
export interface SortPass {
  readonly keys: Int32Array;
  readonly shift: number;
  readonly mask: number;
  /** Default: each item's place. */
  readonly ids: Int32Array | undefined;
  readonly sortedIds: Int32Array;
  /** Words that move with the ids. */
  readonly values: Int32Array | undefined;
  readonly sortedValues: Int32Array | undefined;
  /** Gets where each digit's items start. It has an entry for every digit. */
  readonly starts: Int32Array;
}

/** Each part has a counter for every digit, so more parts cost more than they save. */
const MOST_PARTS = 8;

/** A stable sort has one result, so here the number of shards may follow the number of threads. */
export function sortByDigit(workspace: Workspace, pass: SortPass): void {
  const { keys, starts } = pass;
  const partSize = Math.max(
    Math.ceil(keys.length / Math.min(workspace.threads, MOST_PARTS)),
    SHARD_SIZE,
  );
  const parts = Math.ceil(keys.length / partSize);
  const counts = workspace.scratch(Int32Array, parts * starts.length);
  workspace.run(countDigits, { pass, counts }, keys.length, partSize);
  accumulateDigits(counts, starts);
  workspace.run(placeByDigit, { pass, counts }, keys.length, partSize);
}

function accumulateDigits(counts: Int32Array, starts: Int32Array): void {
  for (let digit = 0, total = 0; digit < starts.length; digit++) {
    starts[digit] = total;
    for (let at = digit; at < counts.length; at += starts.length) {
      const count = counts[at];
      counts[at] = total;
      total += count;
    }
  }
}

interface SortArgs {
  pass: SortPass;
  counts: Int32Array;
}

function countersOf({ pass, counts }: SortArgs, part: number): Int32Array {
  return counts.subarray(part * pass.starts.length, (part + 1) * pass.starts.length);
}

const countDigits = defineKernel('countDigits', (args: SortArgs, start, end, part) => {
  const { keys, shift, mask } = args.pass;
  const counts = countersOf(args, part).fill(0);
  for (let i = start; i < end; i++) counts[(keys[i] >> shift) & mask]++;
});

const placeByDigit = defineKernel('placeByDigit', (args: SortArgs, start, end, part) => {
  const { keys, shift, mask, ids, sortedIds, values, sortedValues } = args.pass;
  const next = countersOf(args, part);
  for (let i = start; i < end; i++) {
    const at = next[(keys[i] >> shift) & mask]++;
    sortedIds[at] = ids === undefined ? i : ids[i];
    if (values !== undefined && sortedValues !== undefined) sortedValues[at] = values[i];
  }
});
