/** The first half of a round of refinement: each edge in question is judged once, by one piece. */
import { defineKernel } from '../parallel/executor.ts';
import { matchKeys } from '../parallel/match-keys.ts';
import type { Workspace } from '../parallel/scratch.ts';
import { accumulate, createTally } from '../parallel/tally.ts';
import { type Bows, edgesInDoubt } from './bows.ts';
import { type Accuracy, Gauge, type Subject } from './gauge.ts';
import {
  ADDRESSES,
  addShares,
  bitsBeyond,
  DEEPEST_LEVEL,
  POINTS,
  ROW,
  SEED,
  SETTLED,
  STATE,
  STRAIGHT,
  WIDTH,
} from './pieces.ts';
import { EDGE_COUNTS, EDGE_ENDS } from './split-cases.ts';

/** A mesh between two rounds. */
export interface Round {
  readonly subject: Subject;
  readonly accuracy: Accuracy;
  readonly maxLevel: number;
  readonly pieces: Int32Array;
  readonly values: Float64Array;
  readonly pointCount: number;
  /** The points from this id on came with the last round, and their edges are yet to be judged. */
  readonly firstFresh: number;
  /** An edge between two points that have the same mark is halved whatever its error. */
  readonly marks: Uint8Array;
  readonly hasMarks: boolean;
  readonly bows: Bows | undefined;
  /** Marks do not count along a seed's edge between two of these, as the far side cannot see them. */
  readonly borders: Uint8Array | undefined;
}

/** The edges in question. Each piece has a slot for each of its own, in the order of the edges. */
export interface OpenEdges {
  /** For each piece, a bit for each edge in question, and the first of its slots. */
  readonly masks: Uint8Array;
  readonly starts: Int32Array;
  /** For each slot, the slot that speaks for its edge. */
  readonly firsts: Int32Array;
  /** For each slot that speaks for an edge, the id of its midpoint, or `WHOLE_EDGE`. */
  readonly midpoints: Int32Array;
  /** The number of midpoints before each shard of pieces. */
  readonly tally: Int32Array;
}

export const WHOLE_EDGE = -1;

/** The marks on the corners of a piece that is off in its middle, or inside out. */
export const BULGING = 1;
export const FOLDED = 2;
/** How many levels past `maxLevel` a fold is followed. */
const MENDING_LEVELS = 4;

export function judgeEdges(workspace: Workspace, round: Round): [OpenEdges, halved: number] {
  const { scratch } = workspace;
  const count = round.pieces.length / ROW;
  const masks = scratch(Uint8Array, count);
  const slots = createTally(workspace, count, 2);
  workspace.run(findOpen, { round, masks, slots }, count);
  const [curved, straight] = accumulate(slots, 2);
  const starts = scratch(Int32Array, count);
  const keys = scratch(Int32Array, 2 * (curved + straight));
  workspace.run(listOpen, { round, masks, slots, curved, starts, keys }, count);
  const firsts = matchKeys(workspace, keys, 2);
  // The keys have served, and fresh memory is dear.
  const midpoints = keys.subarray(0, firsts.length);
  const edges = { masks, starts, firsts, midpoints, tally: createTally(workspace, count) };
  workspace.run(judgeOpen, { round, edges }, count);
  return [edges, accumulate(edges.tally)[0]];
}

interface FindArgs {
  round: Round;
  masks: Uint8Array;
  /** For each shard, the slots of its curved pieces and of its straight ones. */
  slots: Int32Array;
}

const NO_BOWS: Bows = { values: new Float64Array(0), width: 0 };

const findOpen = defineKernel('findOpenEdges', (args: FindArgs, start, end, shard) => {
  const { masks, slots } = args;
  const { pieces, firstFresh, marks, hasMarks, subject, maxLevel, bows = NO_BOWS } = args.round;
  const { values, width } = bows;
  const { bends } = subject.seeds;
  const tooFine = bitsBeyond(maxLevel);
  const tooFineToMend = bitsBeyond(Math.min(maxLevel + MENDING_LEVELS, DEEPEST_LEVEL));
  let curved = 0;
  let straight = 0;
  for (let piece = start, at = ROW * start; piece < end; piece++, at += ROW) {
    masks[piece] = 0;
    if (pieces[at + STATE] & SETTLED && !hasMarks) continue;
    const doubts = width === 0 ? -1 : edgesInDoubt(values, width, pieces, at);
    if (doubts === 0 && !hasMarks) continue;
    const edgeCount = EDGE_COUNTS[pieces[at + STATE] & WIDTH];
    let mask = 0;
    let count = 0;
    for (let edge = 0; edge < edgeCount; edge++) {
      const a = pieces[at + POINTS + EDGE_ENDS[2 * edge]];
      const b = pieces[at + POINTS + EDGE_ENDS[2 * edge + 1]];
      const mark = hasMarks ? marks[a] & marks[b] : 0;
      if (mark === 0 && Math.max(a, b) < firstFresh) continue;
      const from = pieces[at + ADDRESSES + EDGE_ENDS[2 * edge]];
      const to = pieces[at + ADDRESSES + EDGE_ENDS[2 * edge + 1]];
      if ((from + to) & (mark & FOLDED ? tooFineToMend : tooFine)) continue;
      const isOpen = mark === 0 ? (doubts >> edge) & 1 : 1;
      mask |= isOpen << edge;
      count += isOpen;
    }
    masks[piece] = mask;
    if (bends[pieces[at + SEED]] === STRAIGHT) straight += count;
    else curved += count;
  }
  slots[2 * shard] = curved;
  slots[2 * shard + 1] = straight;
});

interface ListArgs extends FindArgs {
  /** The slots of curved pieces come first, so that one of them speaks for each edge that it can. */
  curved: number;
  starts: Int32Array;
  keys: Int32Array;
}

/** The lowest edge in a mask. */
export function firstEdge(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}

const listOpen = defineKernel('listOpenEdges', (args: ListArgs, start, end, shard) => {
  const { masks, slots, starts, keys } = args;
  const { pieces, subject } = args.round;
  const { bends } = subject.seeds;
  let curved = slots[2 * shard];
  let straight = args.curved + slots[2 * shard + 1];
  for (let piece = start, at = ROW * start; piece < end; piece++, at += ROW) {
    if (masks[piece] === 0) continue;
    const isStraight = bends[pieces[at + SEED]] === STRAIGHT;
    let slot = isStraight ? straight : curved;
    starts[piece] = slot;
    for (let rest = masks[piece]; rest !== 0; rest &= rest - 1, slot++) {
      const edge = firstEdge(rest);
      const a = pieces[at + POINTS + EDGE_ENDS[2 * edge]];
      const b = pieces[at + POINTS + EDGE_ENDS[2 * edge + 1]];
      keys[2 * slot] = Math.max(a, b);
      keys[2 * slot + 1] = Math.min(a, b);
    }
    if (isStraight) straight = slot;
    else curved = slot;
  }
});

export interface EdgeArgs {
  round: Round;
  edges: OpenEdges;
}

/** Whether an edge of a piece lies along an edge of its seed that has both ends on a border. */
function isOnBorder(round: Round, at: number, from: number, to: number): boolean {
  const { borders, pieces, subject } = round;
  if (!borders) return false;
  const shares = new Float64Array(4);
  addShares(pieces[at + ADDRESSES + from], 1, shares);
  addShares(pieces[at + ADDRESSES + to], 1, shares);
  const first = ROW * pieces[at + SEED] + POINTS;
  const ends = [0, 1, 2, 3].filter((corner) => shares[corner] > 0);
  return ends.length === 2 && ends.every((corner) => borders[subject.seeds.pieces[first + corner]]);
}

const judgeOpen = defineKernel('judgeEdges', ({ round, edges }: EdgeArgs, start, end, shard) => {
  const { pieces, marks, accuracy, subject } = round;
  const { masks, starts, firsts, midpoints } = edges;
  const { bends } = subject.seeds;
  const gauge = new Gauge(subject, pieces, round.values);
  let count = 0;
  for (let piece = start, at = ROW * start; piece < end; piece++, at += ROW) {
    for (let rest = masks[piece], slot = starts[piece]; rest !== 0; rest &= rest - 1, slot++) {
      midpoints[slot] = WHOLE_EDGE;
      if (firsts[slot] !== slot || bends[pieces[at + SEED]] === STRAIGHT) continue;
      const from = EDGE_ENDS[2 * firstEdge(rest)];
      const to = EDGE_ENDS[2 * firstEdge(rest) + 1];
      const isMarked = marks[pieces[at + POINTS + from]] & marks[pieces[at + POINTS + to]];
      const isForced = isMarked && !isOnBorder(round, at, from, to);
      if (isForced || gauge.isEdgeOff(at, from, to, accuracy)) midpoints[slot] = count++;
    }
  }
  edges.tally[shard] = count;
});

interface PlaceArgs extends EdgeArgs {
  /** With room for the new points. */
  values: Float64Array;
  origins: Int32Array;
}

/** Gives each midpoint its id, its true values, and its origin: a seed and an address. */
export const placeMidpoints = defineKernel(
  'placeMidpoints',
  (args: PlaceArgs, start, end, shard) => {
    const { values, origins } = args;
    const { pieces, subject, pointCount } = args.round;
    const { masks, starts, midpoints, tally } = args.edges;
    if (tally[shard] === tally[shard + 1]) return;
    const gauge = new Gauge(subject, pieces, values);
    const { truth } = gauge;
    for (let piece = start, at = ROW * start; piece < end; piece++, at += ROW) {
      for (let rest = masks[piece], slot = starts[piece]; rest !== 0; rest &= rest - 1, slot++) {
        if (midpoints[slot] === WHOLE_EDGE) continue;
        const id = pointCount + tally[shard] + midpoints[slot];
        const from = EDGE_ENDS[2 * firstEdge(rest)];
        const to = EDGE_ENDS[2 * firstEdge(rest) + 1];
        midpoints[slot] = id;
        gauge.lookAlong(at, from, to, 0.5);
        for (let k = 0; k < truth.length; k++) values[truth.length * id + k] = truth[k];
        origins[2 * id] = pieces[at + SEED];
        origins[2 * id + 1] = (pieces[at + ADDRESSES + from] + pieces[at + ADDRESSES + to]) >> 1;
      }
    }
  },
);
