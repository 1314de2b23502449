import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';

export interface Compaction {
  /** The ids that are used, in rising order. */
  readonly kept: Int32Array;
  /** For each id that is used, its place in `kept`. */
  readonly pointMap: Int32Array;
}

/** Numbers the points that are marked with a 1. */
export function compactPoints(executor: Executor, used: Uint8Array): Compaction {
  const tally = createTally(executor, used.length);
  executor.run(countUsed, { used, tally }, used.length);
  const [count] = accumulate(tally);
  const kept = executor.allocate(Int32Array, count);
  const pointMap = executor.allocate(Int32Array, used.length);
  executor.run(numberUsed, { used, tally, kept, pointMap }, used.length);
  return { kept, pointMap };
}

interface CountArgs {
  used: Uint8Array;
  tally: Int32Array;
}

const countUsed = defineKernel('countUsed', ({ used, tally }: CountArgs, start, end, shard) => {
  let count = 0;
  for (let id = start; id < end; id++) count += used[id];
  tally[shard] = count;
});

const numberUsed = defineKernel('numberUsed', (args: CountArgs & Compaction, start, end, shard) => {
  const { used, kept, pointMap } = args;
  for (let id = start, next = args.tally[shard]; id < end; id++) {
    if (used[id] === 0) continue;
    pointMap[id] = next;
    kept[next++] = id;
  }
});
