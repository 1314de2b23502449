/**
 * How a simplex is cut when some of its edges are halved: 2, 8 or 64 cases, all derived here.
 *
 * The midpoints are pulled down into a fourth dimension, and the pieces are the lower side of the
 * convex hull, which is a regular triangulation. It needs no new point and folds nothing over. On a
 * face it depends on that face alone, so neighbours agree. The midpoint of a longer edge is pulled
 * a little further, which gives a face with two halved edges the shorter of its two diagonals.
 */
import { signedVolume } from '../cells/vectors.ts';

/** The ends of each edge, in VTK's order. A segment has the first, and a triangle the first three. */
export const EDGE_ENDS: Uint8Array = Uint8Array.of(0, 1, 1, 2, 2, 0, 0, 3, 1, 3, 2, 3);
/** By the number of corners. */
export const EDGE_COUNTS: readonly number[] = [0, 0, 1, 3, 6];
/** A piece's points below this are corners. From it on, they are the midpoints of the edges. */
export const FIRST_MIDPOINT = 4;

const EVERY_EDGE = 63;
const FACE_EDGES = [
  [0, 1, 2],
  [0, 3, 4],
  [1, 4, 5],
  [2, 3, 5],
];
/** The edge across from each of the first three. */
const OPPOSITE = [5, 3, 4];
/** At most four faces have a choice of two diagonals. */
const VARIANTS = 16;

/** Two halved edges of a face whose third is whole, with the corner they share and their far ends. */
interface Rivals {
  readonly edges: readonly number[];
  readonly shared: number;
  readonly first: number;
  readonly second: number;
}

const RIVALS = Array.from({ length: EVERY_EDGE + 1 }, (_, mask): Rivals[] =>
  FACE_EDGES.map((face) => face.filter((edge) => (mask >> edge) & 1))
    .filter((edges) => edges.length === 2)
    .map((edges) => {
      const [[a, b], [c, d]] = edges.map((edge) => EDGE_ENDS.subarray(2 * edge, 2 * edge + 2));
      const shared = a === c || a === d ? a : b;
      return { edges, shared, first: a + b - shared, second: c + d - shared };
    }),
);

const cases = new Array<Uint8Array | undefined>(5 * (EVERY_EDGE + 1) * VARIANTS).fill(undefined);

/**
 * Which way a case is cut, for a simplex of this shape.
 *
 * @param corners Four numbers a corner: x, y, z, and one that tells corners at one place apart.
 */
export function chooseVariant(mask: number, corners: Float64Array): number {
  if (mask === EVERY_EDGE) return shortestDiagonal(corners);
  const rivals = RIVALS[mask];
  let variant = 0;
  for (let i = 0; i < rivals.length; i++) {
    const { shared, first, second } = rivals[i];
    const lead = squaredLength(corners, shared, first) - squaredLength(corners, shared, second);
    if (lead > 0 || (lead === 0 && precedes(corners, first, second))) variant |= 1 << i;
  }
  return variant;
}

/** The pieces, of `width` points each, of a simplex whose edges in `mask` are halved. */
export function piecesOf(width: number, mask: number, variant: number): Uint8Array {
  const key = (width * (EVERY_EDGE + 1) + mask) * VARIANTS + variant;
  cases[key] ??= lowerHull(width, mask, liftPoints(mask, variant));
  return cases[key];
}

/** An order of corners that does not depend on how a simplex lists them. */
export function precedes(corners: Float64Array, a: number, b: number): boolean {
  let k = 0;
  while (k < 3 && corners[4 * a + k] === corners[4 * b + k]) k++;
  return corners[4 * a + k] < corners[4 * b + k];
}

function squaredLength(corners: Float64Array, a: number, b: number): number {
  const x = corners[4 * a] - corners[4 * b];
  const y = corners[4 * a + 1] - corners[4 * b + 1];
  const z = corners[4 * a + 2] - corners[4 * b + 2];
  return x * x + y * y + z * z;
}

/** Of the octahedron that is left when all four corners are cut off. */
function shortestDiagonal(corners: Float64Array): number {
  let first = 0;
  let second = 0;
  let third = 0;
  for (let k = 0; k < 3; k++) {
    const b = corners[4 + k] - corners[k];
    const c = corners[8 + k] - corners[k];
    const d = corners[12 + k] - corners[k];
    first += (b - c - d) * (b - c - d);
    second += (b + c - d) * (b + c - d);
    third += (c - b - d) * (c - b - d);
  }
  if (first <= second && first <= third) return 0;
  return second <= third ? 1 : 2;
}

/** A tetrahedron and its midpoints, on whole numbers, so that every test below is exact. */
const POINTS = new Float64Array(30);
POINTS[3] = POINTS[7] = POINTS[11] = 2;
for (const [end, corner] of EDGE_ENDS.entries()) {
  if (corner > 0) POINTS[3 * (FIRST_MIDPOINT + (end >> 1)) + corner - 1] = 1;
}

const DEPTH = 2 ** 24;

/** The height of each point. Each midpoint's extra pull outweighs all the lesser ones together. */
function liftPoints(mask: number, variant: number): number[] {
  const ranks = [0, 0, 0, 0, 0, 0];
  if (mask === EVERY_EDGE) ranks[variant] = ranks[OPPOSITE[variant]] = 1;
  for (const _ of RIVALS[mask]) {
    for (const [i, { edges }] of RIVALS[mask].entries()) {
      const [longer, shorter] = (variant >> i) & 1 ? edges : [edges[1], edges[0]];
      ranks[longer] = Math.max(ranks[longer], ranks[shorter] + 1);
    }
  }
  const order = [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b]);
  return [0, 0, 0, 0, ...ranks.map((_, edge) => -DEPTH - 8 ** order.indexOf(edge))];
}

function lowerHull(width: number, mask: number, heights: readonly number[]): Uint8Array {
  const points = [...heights.keys()].filter((point) =>
    point < FIRST_MIDPOINT ? point < width : (mask >> (point - FIRST_MIDPOINT)) & 1,
  );
  // The corners that a segment or a triangle lacks make each of its pieces a tetrahedron too.
  const rest = [0, 1, 2, 3].slice(width);
  const pieces: number[] = [];
  const extend = (chosen: number[], from: number): void => {
    if (chosen.length < width) {
      for (let i = from; i < points.length; i++) extend([...chosen, points[i]], i + 1);
      return;
    }
    const piece = chosen.concat(rest);
    const volume = signedVolume(POINTS, piece[0], piece[1], piece[2], piece[3]);
    if (volume === 0 || points.some((point) => isBelow(point, piece, volume, heights))) return;
    pieces.push(...(volume > 0 ? chosen : [chosen[1], chosen[0], ...chosen.slice(2)]));
  };
  extend([], 0);
  return Uint8Array.from(pieces);
}

/** Whether a lifted point lies under the hyperplane through a lifted piece. */
function isBelow(p: number, piece: number[], volume: number, heights: readonly number[]): boolean {
  const plane =
    heights[piece[0]] * signedVolume(POINTS, p, piece[1], piece[2], piece[3]) +
    heights[piece[1]] * signedVolume(POINTS, piece[0], p, piece[2], piece[3]) +
    heights[piece[2]] * signedVolume(POINTS, piece[0], piece[1], p, piece[3]) +
    heights[piece[3]] * signedVolume(POINTS, piece[0], piece[1], piece[2], p);
  return !piece.includes(p) && heights[p] < plane / volume;
}
