/**
 * Refines a whole mesh in rounds. Edges are matched by their point ids and judged once, so no
 * rounding and no difference between neighbours' limits can open a crack.
 */
import { CellwrightError } from '../errors.ts';
import { type Workspace, withScratch } from '../parallel/scratch.ts';
import { accumulate, createTally } from '../parallel/tally.ts';
import { measureBows } from './bows.ts';
import type { Accuracy, Subject } from './gauge.ts';
import { judgeEdges, placeMidpoints, type Round } from './halve-edges.ts';
import { ROW } from './pieces.ts';
import { chooseCases, writePieces } from './split-pieces.ts';

export interface Goal {
  readonly accuracy: Accuracy;
  /** No point is finer than a seed's edges halved this often, except to mend a fold. */
  readonly maxLevel: number;
  /** The most pieces to make. */
  readonly budget: number;
  /** For each corner, 1 if it is on the border of a region that is refined by itself. */
  readonly borders?: Uint8Array;
}

/** In the workspace's scratch memory. */
export interface Refined {
  /** In the order of their seeds. */
  readonly pieces: Int32Array;
  /** Those of the seeds' corners, and then of the new points. */
  readonly values: Float64Array;
  /** For each new point, at twice its id, a seed and an address in that. */
  readonly origins: Int32Array;
  /** False if the next round would have passed the budget. The mesh is sound all the same. */
  readonly isComplete: boolean;
}

/** Refining this many takes about 3 GB. */
export const MOST_PIECES = 20_000_000;
/** Far more than there are levels, since mending one fold may bring another to light. */
const MOST_ROUNDS = 64;
/** Late rounds add little, so a list with some room to spare serves for several. */
const SPARE_ROOM = 1.25;

export function checkComplete({ isComplete }: Refined): void {
  if (isComplete) return;
  throw new CellwrightError(
    'too-large',
    `The tessellation needs more than ${MOST_PIECES} cells; raise the tolerance or lower maxLevel`,
  );
}

/** @param corners `stride` values for each point that the seeds' pieces name. */
export function refine(
  workspace: Workspace,
  subject: Subject,
  corners: Float64Array,
  { accuracy, maxLevel, budget, borders }: Goal,
): Refined {
  const { scratch } = workspace;
  const { seeds, stride } = subject;
  const bows = measureBows(workspace, subject, corners, accuracy);
  const roomFor = (length: number): number => Math.ceil(SPARE_ROOM * length);
  let pointCount = corners.length / stride;
  let values = corners;
  let origins = scratch(Int32Array, 2 * pointCount);
  let store = scratch(Int32Array, seeds.pieces.length);
  let spare = store.subarray(0, 0);
  let pieces = store;
  let marks = scratch(Uint8Array, pointCount).fill(0);
  let hasMarks = false;
  let firstFresh = 0;
  let isComplete = true;
  pieces.set(seeds.pieces);

  /** Returns whether there is more to do. */
  const runRound = (inner: Workspace): boolean => {
    const round: Round = {
      subject,
      accuracy,
      maxLevel,
      pieces,
      values,
      pointCount,
      firstFresh,
      marks,
      hasMarks,
      bows,
      borders,
    };
    const count = pieces.length / ROW;
    const [edges, halved] = judgeEdges(inner, round);
    marks = scratch(Uint8Array, pointCount + halved).fill(0);
    const cases = inner.scratch(Uint16Array, count);
    const args = { round, edges, cases, marks, tally: createTally(inner, count, 2) };
    inner.run(chooseCases, args, count);
    const [total, marked] = accumulate(args.tally, 2);
    firstFresh = pointCount;
    hasMarks = marked > 0;
    if (halved === 0) return hasMarks;
    isComplete = total <= budget;
    if (!isComplete) return false;

    pointCount += halved;
    if (stride * pointCount > values.length) {
      const [oldValues, oldOrigins] = [values, origins];
      values = scratch(Float64Array, stride * roomFor(pointCount));
      origins = scratch(Int32Array, 2 * roomFor(pointCount));
      values.set(oldValues);
      origins.set(oldOrigins);
    }
    inner.run(placeMidpoints, { round, edges, values, origins }, count);
    const next = ROW * total > spare.length ? scratch(Int32Array, ROW * roomFor(total)) : spare;
    [spare, store, pieces] = [store, next, next.subarray(0, ROW * total)];
    inner.run(writePieces, { ...args, out: pieces }, count);
    return true;
  };

  for (let done = 0; done < MOST_ROUNDS; done++) {
    if (!withScratch(workspace, runRound)) break;
    workspace.progress(0.8 * (1 - 0.7 ** (done + 1)));
  }
  return { pieces, values: values.subarray(0, stride * pointCount), origins, isComplete };
}
