import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';

export interface Compaction {
  /** The ids that are used, in rising order. */
  readonly kept: Int32Array;
  /** For each id that is used, its place in `kept`. */
  readonly pointMap: Int32Array;
}

/** Numbers the points that are marked with a 1. */
export function compactPoints(workspace: Workspace, used: Uint8Array): Compaction {
  const tally = createTally(workspace, used.length);
  workspace.run(countUsed, { used, tally }, used.length);
  const [count] = accumulate(tally);
  const kept = workspace.scratch(Int32Array, count);
  const pointMap = workspace.scratch(Int32Array, used.length);
  workspace.run(numberUsed, { used, tally, kept, pointMap }, used.length);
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
