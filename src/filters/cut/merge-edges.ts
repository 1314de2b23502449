import { crossingFraction } from '../../cells/cut/cut-points.ts';
import type { PointSource } from '../../data/point-source.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { matchKeys } from '../../parallel/match-keys.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';
import type { PointRecipe } from '../output/sample-points.ts';
import { heightAt, type Level } from './level.ts';

type EdgePoints = Pick<PointRecipe, 'edges' | 'fractions'>;

export interface EdgeUses {
  readonly level: Level;
  readonly points: PointSource;
  readonly edgeKeys: Int32Array;
  /** The id of the first point on an edge. */
  readonly firstId: number;
}

/** Makes one point for each distinct edge, and puts its id for each `~n` in the lists. */
export function mergeEdges(workspace: Workspace, uses: EdgeUses, lists: Int32Array[]): EdgePoints {
  const firsts = matchKeys(workspace, uses.edgeKeys, 2);
  const tally = createTally(workspace, firsts.length);
  workspace.run(countEdges, { firsts, tally }, firsts.length);
  const [count] = accumulate(tally);
  const edges = workspace.scratch(Int32Array, 2 * count);
  const fractions = workspace.scratch(Float64Array, count);
  workspace.run(numberEdges, { ...uses, firsts, tally, edges, fractions }, firsts.length);
  for (const list of lists) workspace.run(resolveEdges, { firsts, list }, list.length, 65_536);
  return { edges, fractions };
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

const numberEdges = defineKernel(
  'numberEdges',
  (args: EdgeUses & CountArgs & EdgePoints, start, end, shard) => {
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
  },
);

const resolveEdges = defineKernel(
  'resolveEdges',
  ({ firsts, list }: { firsts: Int32Array; list: Int32Array }, start, end) => {
    for (let i = start; i < end; i++) {
      if (list[i] >= 0) continue;
      const first = firsts[~list[i]];
      list[i] = ~(first < 0 ? first : firsts[first]);
    }
  },
);
