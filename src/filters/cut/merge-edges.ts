import { crossingFraction } from '../../cells/cut/cut-points.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { matchKeys } from '../../parallel/match-keys.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';
import { FACE_IDS, IDS } from '../output/cell-columns.ts';
import type { PointRecipe } from '../output/sample-points.ts';
import { heightAt } from './level.ts';
import { CENTER_IDS, EDGES, PIECES, TALLY_WIDTH, WHOLE } from './sort-cells.ts';
import type { WriteArgs } from './write-cells.ts';

type EdgePoints = Pick<PointRecipe, 'edges' | 'fractions'>;

/** Makes one point for each distinct edge, from `firstId` on, and puts its id for each `~n`. */
export function mergeEdges(workspace: Workspace, written: WriteArgs, firstId: number): EdgePoints {
  const { level, points } = written;
  const edgeKeys = closeGaps(written);
  const firsts = matchKeys(workspace, edgeKeys, 2);
  const tally = createTally(workspace, firsts.length);
  workspace.run(countEdges, { firsts, tally }, firsts.length);
  const [count] = accumulate(tally);
  const edges = workspace.scratch(Int32Array, 2 * count);
  const fractions = workspace.scratch(Float64Array, count);
  const args = { level, points, edgeKeys, firstId, firsts, tally, edges, fractions };
  workspace.run(numberEdges, args, firsts.length);
  workspace.run(resolveEdges, { ...written, firsts }, written.picked.length);
  return { edges, fractions };
}

function closeGaps({ edgeKeys, keyTally, tally }: WriteArgs): Int32Array {
  const [count] = accumulate(keyTally);
  for (let shard = 0; shard + 1 < keyTally.length; shard++) {
    const from = tally[TALLY_WIDTH * shard + EDGES];
    const length = keyTally[shard + 1] - keyTally[shard];
    edgeKeys.copyWithin(2 * keyTally[shard], 2 * from, 2 * (from + length));
  }
  return edgeKeys.subarray(0, 2 * count);
}

interface NumberArgs
  extends CountArgs,
    EdgePoints,
    Pick<WriteArgs, 'level' | 'points' | 'edgeKeys'> {
  firstId: number;
}

interface CountArgs {
  /** For each use of an edge, its first use. Numbering turns that one into `~id`. */
  firsts: Int32Array;
  tally: Int32Array;
}

const countEdges = defineKernel('countEdges', ({ firsts, tally }: CountArgs, start, end, shard) => {
  let count = 0;
  for (let use = start; use < end; use++) count += Number(firsts[use] === use);
  tally[shard] = count;
});

const numberEdges = defineKernel('numberEdges', (args: NumberArgs, start, end, shard) => {
  const { level, points, edgeKeys, firstId, firsts, edges, fractions } = args;
  for (let use = start, edge = args.tally[shard]; use < end; use++) {
    if (firsts[use] !== use) continue;
    const a = edgeKeys[2 * use];
    const b = edgeKeys[2 * use + 1];
    edges[2 * edge] = a;
    edges[2 * edge + 1] = b;
    fractions[edge] = crossingFraction(heightAt(level, points, a), heightAt(level, points, b));
    firsts[use] = ~(firstId + edge++);
  }
});

const resolveEdges = defineKernel(
  'resolveEdges',
  (args: WriteArgs & { firsts: Int32Array }, _start, _end, shard) => {
    const { tally, firsts } = args;
    const { connectivity, faces } = args.out.cells;
    // A first use is final already, and is all that another shard reads.
    const pointOfUse = firsts.subarray(args.keyTally[shard], args.keyTally[shard + 1]);
    followFirsts(pointOfUse, firsts);
    const totals = tally.subarray(-TALLY_WIDTH);
    const resolve = (list: Int32Array, column: number): void => {
      const at = TALLY_WIDTH * shard + column;
      replaceUses(list.subarray(tally[at], tally[at + TALLY_WIDTH]), pointOfUse);
    };
    resolve(connectivity.subarray(totals[WHOLE + IDS]), PIECES + IDS);
    resolve(args.centerIds, CENTER_IDS);
    if (faces) resolve(faces.connectivity.subarray(totals[WHOLE + FACE_IDS]), PIECES + FACE_IDS);
  },
);

function followFirsts(uses: Int32Array, firsts: Int32Array): void {
  for (let i = 0; i < uses.length; i++) if (uses[i] >= 0) uses[i] = firsts[uses[i]];
}

function replaceUses(list: Int32Array, pointOfUse: Int32Array): void {
  for (let i = 0; i < list.length; i++) if (list[i] < 0) list[i] = ~pointOfUse[~list[i]];
}
