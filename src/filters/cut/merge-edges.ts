/** The last pass of a cut: one point for each distinct edge, however many stretches have met it. */
import { defineKernel, shardCount } from '../../parallel/executor.ts';
import { matchKeys } from '../../parallel/match-keys.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { FACE_IDS, IDS } from '../output/cell-columns.ts';
import { EDGES_PER_SHARD } from '../output/sample-points.ts';
import { type EdgePoints, findFractions } from './find-fractions.ts';
import { CENTER_IDS, EDGES, PIECES, TALLY_WIDTH, WHOLE } from './sort-cells.ts';
import type { WriteArgs } from './write-args.ts';

export function mergeEdges(workspace: Workspace, written: WriteArgs): EdgePoints {
  const { level, points, tally, stretches, firstEdgePoint, centerIds, edgeKeys } = written;
  const starts = closeGaps(written);
  const keyCount = starts[starts.length - 1];
  const ranks = workspace.scratch(Int32Array, keyCount);
  const edgeCount = starts.length > 2 ? dropRepeats(workspace, written, starts, ranks) : keyCount;
  const edges = edgeKeys.subarray(0, 2 * edgeCount);
  const fractions = workspace.scratch(Float64Array, edgeCount);
  const parts = shardCount(edgeCount, EDGES_PER_SHARD);
  const { cells } = written.out;
  const renumbering = { tally, stretches, firstEdgePoint, cells, centerIds, starts, ranks };
  workspace.run(finishEdges, { level, points, edges, fractions, parts, renumbering }, parts, 1);
  return { edges, fractions };
}

/** Moves the stretches' keys together. Gives where each one's start, and last their number. */
function closeGaps({ edgeKeys, edgeCounts, stretches, tally }: WriteArgs): number[] {
  const starts = [0];
  for (const [stretch, count] of edgeCounts.entries()) {
    const from = tally[TALLY_WIDTH * stretches[stretch] + EDGES];
    if (stretch > 0) edgeKeys.copyWithin(2 * starts[stretch], 2 * from, 2 * (from + count));
    starts.push(starts[stretch] + count);
  }
  return starts;
}

/**
 * Keeps the first of equal keys, and returns how many are left. Writes the rank of each key's edge to
 * `ranks`. In an ordered mesh, only the few keys where stretches meet have to be matched.
 */
function dropRepeats(
  workspace: Workspace,
  { edgeKeys, idRanges }: WriteArgs,
  starts: readonly number[],
  ranks: Int32Array,
): number {
  const suspects = {
    keys: workspace.scratch(Int32Array, 2 * ranks.length),
    places: workspace.scratch(Int32Array, ranks.length),
  };
  const laterLeast = starts.map(() => 2 ** 31 - 1);
  for (let stretch = starts.length - 2; stretch > 0; stretch--) {
    laterLeast[stretch - 1] = Math.min(laterLeast[stretch], idRanges[2 * stretch]);
  }
  let count = 0;
  for (let stretch = 0, earlierGreatest = -1; stretch + 1 < starts.length; stretch++) {
    const own = [earlierGreatest, laterLeast[stretch]] as const;
    count = listSuspects(edgeKeys, starts[stretch], starts[stretch + 1], own, suspects, count);
    earlierGreatest = Math.max(earlierGreatest, idRanges[2 * stretch + 1]);
  }
  const firsts = matchKeys(workspace, suspects.keys.subarray(0, 2 * count), 2);
  fillPlaces(ranks);
  pointAtFirsts(ranks, suspects.places, firsts);
  return numberFirsts(edgeKeys, ranks, starts[1]);
}

/** Lists the keys that another stretch may have: those whose first id is not between `own`. */
function listSuspects(
  edgeKeys: Int32Array,
  start: number,
  end: number,
  own: readonly [after: number, before: number],
  { keys, places }: { keys: Int32Array; places: Int32Array },
  count: number,
): number {
  const after = own[0] | 0;
  const before = own[1] | 0;
  for (let place = start; place < end; place++) {
    const id = edgeKeys[2 * place];
    if (id > after && id < before) continue;
    keys[2 * count] = id;
    keys[2 * count + 1] = edgeKeys[2 * place + 1];
    places[count++] = place;
  }
  return count;
}

function fillPlaces(list: Int32Array): void {
  for (let place = 0; place < list.length; place++) list[place] = place;
}

function pointAtFirsts(list: Int32Array, places: Int32Array, firsts: Int32Array): void {
  for (let i = 0; i < firsts.length; i++) list[places[i]] = places[firsts[i]];
}

/**
 * Turns the place of each key's first equal into the rank of that among all firsts, and moves the
 * firsts together. The keys before `start` are all firsts.
 */
function numberFirsts(keys: Int32Array, list: Int32Array, start: number): number {
  let count = start;
  for (let place = start; place < list.length; place++) {
    const first = list[place];
    list[place] = count;
    list[place] = list[first];
    keys[2 * count] = keys[2 * place];
    keys[2 * count + 1] = keys[2 * place + 1];
    count += Number(first === place);
  }
  return count;
}

interface Renumbering
  extends Pick<WriteArgs, 'tally' | 'stretches' | 'firstEdgePoint' | 'centerIds'> {
  readonly cells: WriteArgs['out']['cells'];
  readonly starts: readonly number[];
  readonly ranks: Int32Array;
}

interface FinishArgs extends EdgePoints, Pick<WriteArgs, 'level' | 'points'> {
  readonly parts: number;
  readonly renumbering: Renumbering;
}

/** Two small tasks in one pass: each part places some points, and renumbers some shards' pieces. */
const finishEdges = defineKernel('finishEdges', (args: FinishArgs, part) => {
  const { level, points, fractions, parts, renumbering } = args;
  const start = EDGES_PER_SHARD * part;
  findFractions(level, points, args, start, Math.min(start + EDGES_PER_SHARD, fractions.length));
  // The first stretch has its final numbers already.
  const { stretches } = renumbering;
  const shardAt = (done: number): number =>
    stretches[1] + Math.floor((done * (stretches[stretches.length - 1] - stretches[1])) / parts);
  for (let shard = shardAt(part); shard < shardAt(part + 1); shard++) renumber(renumbering, shard);
});

function renumber(args: Renumbering, shard: number): void {
  const { tally, stretches, cells, firstEdgePoint } = args;
  const ranks = args.ranks.subarray(
    args.starts[stretches.findLastIndex((first) => first <= shard)],
  );
  const totals = tally.subarray(-TALLY_WIDTH);
  const renumberIn = (list: Int32Array, base: number, column: number): void => {
    const at = TALLY_WIDTH * shard + column;
    replaceEdgePoints(
      list,
      base + tally[at],
      base + tally[at + TALLY_WIDTH],
      firstEdgePoint,
      ranks,
    );
  };
  renumberIn(cells.connectivity, totals[WHOLE + IDS], PIECES + IDS);
  renumberIn(args.centerIds, 0, CENTER_IDS);
  if (cells.faces)
    renumberIn(cells.faces.connectivity, totals[WHOLE + FACE_IDS], PIECES + FACE_IDS);
}

function replaceEdgePoints(
  ids: Int32Array,
  start: number,
  end: number,
  firstId: number,
  ranks: Int32Array,
): void {
  for (let i = start; i < end; i++) {
    const place = (ids[i] - firstId) | 0;
    if (place >= 0) ids[i] = (firstId + ranks[place]) | 0;
  }
}
