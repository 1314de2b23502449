/** The second half of a round of refinement: each piece is cut to fit the edges that were halved. */
import { defineKernel } from '../parallel/executor.ts';
import { Gauge } from './gauge.ts';
import {
  BULGING,
  type EdgeArgs,
  FOLDED,
  firstEdge,
  type OpenEdges,
  WHOLE_EDGE,
} from './halve-edges.ts';
import { ADDRESSES, POINTS, ROW, SEED, SETTLED, STATE, STRAIGHT, WIDTH } from './pieces.ts';
import { chooseVariant, EDGE_ENDS, FIRST_MIDPOINT, piecesOf } from './split-cases.ts';

const VARIANT_SHIFT = 6;
/** Past this many integers, copying in bulk repays the view that it needs. */
const LONG_RUN = 100;

interface CaseArgs extends EdgeArgs {
  /** For each piece, its halved edges, and above them its variant. */
  cases: Uint16Array;
  /** For the next round. */
  marks: Uint8Array;
  /** For each shard, the pieces that it makes and those that it marks. */
  tally: Int32Array;
}

/** Writes the id of each halved edge's midpoint, after the corners. Returns a bit for each. */
function readMidpoints(edges: OpenEdges, piece: number, ids: Int32Array): number {
  const { masks, starts, firsts, midpoints } = edges;
  let mask = 0;
  for (let rest = masks[piece], slot = starts[piece]; rest !== 0; rest &= rest - 1, slot++) {
    const id = midpoints[firsts[slot]];
    if (id === WHOLE_EDGE) continue;
    ids[FIRST_MIDPOINT + firstEdge(rest)] = id;
    mask |= rest & -rest;
  }
  return mask;
}

function volumeOf(values: Float64Array, a: number, b: number, c: number, d: number): number {
  const bx = values[b] - values[a];
  const by = values[b + 1] - values[a + 1];
  const bz = values[b + 2] - values[a + 2];
  const cx = values[c] - values[a];
  const cy = values[c + 1] - values[a + 1];
  const cz = values[c + 2] - values[a + 2];
  return (
    (by * cz - bz * cy) * (values[d] - values[a]) +
    (bz * cx - bx * cz) * (values[d + 1] - values[a + 1]) +
    (bx * cy - by * cx) * (values[d + 2] - values[a + 2])
  );
}

/**
 * Whether a tetrahedron is inside out only because it is too coarse for its cell. One whose cell is
 * inside out there too, which no refinement can mend, is turned right.
 */
function isFolded(gauge: Gauge, pieces: Int32Array, at: number, values: Float64Array): boolean {
  const stride = gauge.truth.length;
  const a = stride * pieces[at + POINTS];
  const b = stride * pieces[at + POINTS + 1];
  const c = stride * pieces[at + POINTS + 2];
  if (!(volumeOf(values, a, b, c, stride * pieces[at + POINTS + 3]) <= 0)) return false;
  if (gauge.isUpright(at)) return true;
  for (let column = at + POINTS; column < at + ROW; column += ADDRESSES - POINTS) {
    const first = pieces[column];
    pieces[column] = pieces[column + 1];
    pieces[column + 1] = first;
  }
  return false;
}

/** Counts what each piece becomes. One that stays whole is inspected, and marked if it falls short. */
export const chooseCases = defineKernel('chooseCases', (args: CaseArgs, start, end, shard) => {
  const { edges, cases, marks, tally } = args;
  const { pieces, values, subject, accuracy } = args.round;
  const { stride, seeds } = subject;
  const { masks } = edges;
  const gauge = new Gauge(subject, pieces, values);
  const ids = new Int32Array(FIRST_MIDPOINT + 6);
  const corners = new Float64Array(16);
  let count = 0;
  let marked = 0;
  for (let piece = start, at = ROW * start; piece < end; piece++, at += ROW) {
    const width = pieces[at + STATE] & WIDTH;
    const mask = masks[piece] === 0 ? 0 : readMidpoints(edges, piece, ids);
    if (mask !== 0) {
      for (let i = 0; i < width; i++) {
        const id = pieces[at + POINTS + i];
        for (let k = 0; k < 3; k++) corners[4 * i + k] = values[stride * id + k];
        corners[4 * i + 3] = id;
      }
      const variant = chooseVariant(mask, corners);
      cases[piece] = mask | (variant << VARIANT_SHIFT);
      count += piecesOf(width, mask, variant).length / width;
      continue;
    }
    cases[piece] = 0;
    count++;
    if (pieces[at + STATE] & SETTLED) continue;
    pieces[at + STATE] |= SETTLED;
    if (seeds.bends[pieces[at + SEED]] === STRAIGHT) continue;
    const isInsideOut = width === 4 && isFolded(gauge, pieces, at, values);
    if (!isInsideOut && !gauge.isInsideOff(at, accuracy)) continue;
    const mark = isInsideOut ? FOLDED : BULGING;
    for (let i = 0; i < width; i++) Atomics.or(marks, pieces[at + POINTS + i], mark);
    marked++;
  }
  tally[2 * shard] = count;
  tally[2 * shard + 1] = marked;
});

export const writePieces = defineKernel(
  'writePieces',
  (args: CaseArgs & { out: Int32Array }, start, end, shard) => {
    const { edges, cases, out } = args;
    const { pieces } = args.round;
    const ids = new Int32Array(FIRST_MIDPOINT + 6);
    const addresses = new Int32Array(FIRST_MIDPOINT + 6);
    let to = ROW * args.tally[2 * shard];
    for (let piece = start, at = ROW * start; piece < end; piece++, at += ROW) {
      if (cases[piece] === 0) {
        const from = at;
        for (; piece + 1 < end && cases[piece + 1] === 0; piece++) at += ROW;
        if (at - from > LONG_RUN) out.set(pieces.subarray(from, at + ROW), to);
        else for (let k = from; k < at + ROW; k++) out[to + k - from] = pieces[k];
        to += at + ROW - from;
        continue;
      }
      const width = pieces[at + STATE] & WIDTH;
      const mask = readMidpoints(edges, piece, ids);
      for (let i = 0; i < width; i++) {
        ids[i] = pieces[at + POINTS + i];
        addresses[i] = pieces[at + ADDRESSES + i];
      }
      for (let rest = mask; rest !== 0; rest &= rest - 1) {
        const edge = firstEdge(rest);
        const sum = addresses[EDGE_ENDS[2 * edge]] + addresses[EDGE_ENDS[2 * edge + 1]];
        addresses[FIRST_MIDPOINT + edge] = sum >> 1;
      }
      const parts = piecesOf(width, mask, cases[piece] >> VARIANT_SHIFT);
      for (let part = 0; part < parts.length; part += width, to += ROW) {
        out[to + SEED] = pieces[at + SEED];
        out[to + STATE] = width;
        for (let i = 0; i < width; i++) {
          out[to + POINTS + i] = ids[parts[part + i]];
          out[to + ADDRESSES + i] = addresses[parts[part + i]];
        }
      }
    }
  },
);
