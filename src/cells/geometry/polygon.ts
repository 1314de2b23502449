/** Geometry of a flat polygon in space, convex or not, whose `points` are x, y, z triples. */
import { CellType } from '../../data/cell-type.ts';
import { CellwrightError } from '../../errors.ts';
import { cellsIntersect } from '../boundary.ts';
import { CellBuffer } from '../cell-buffer.ts';
import { isOverPolygon } from '../closest.ts';
import { evaluateLocation } from '../mapping.ts';
import { normalizeWeights, polygonWeights } from '../mean-value.ts';
import { cellCentroid } from '../measure.ts';
import { polygonNormal } from '../polygon.ts';
import { CellPosition, closestOnBoundary, INSIDE_TOLERANCE } from '../position.ts';
import { triangulatePolygon } from '../triangulate-polygon.ts';
import {
  areaNormal,
  copyPoint,
  cross,
  dot,
  normalize,
  squaredDistance,
  squaredReach,
  subtract,
} from '../vectors.ts';

const buffers = [new CellBuffer(), new CellBuffer()];
const nearest = new CellPosition();
const work = new Float64Array(3);

function load(points: ArrayLike<number>, buffer = 0): CellBuffer {
  if (!(points?.length >= 9 && points.length % 3 === 0)) {
    throw new CellwrightError(
      'bad-data',
      'A polygon needs a flat list of three or more x, y, z triples',
    );
  }
  const cell = buffers[buffer].reset(CellType.Polygon, points.length / 3);
  for (let i = 0; i < cell.size; i++) cell.ids[i] = i;
  cell.coords.set(points);
  return cell;
}

/** The unit normal, from which the outline winds anticlockwise. Zeros if there is no area. */
export function normal(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(3),
): Float64Array {
  const { coords, size } = load(points);
  polygonNormal(coords, size, out);
  normalize(out);
  return out;
}

export function area(points: ArrayLike<number>): number {
  const { coords, size } = load(points);
  polygonNormal(coords, size, work);
  return normalize(work) / 2;
}

/** The centre of mass. */
export function centroid(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(3),
): Float64Array {
  cellCentroid(load(points), out);
  return out;
}

const UNIT_POINTS = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
];

/**
 * The rectangle round the polygon that its parametric coordinates span, as three triples: its
 * origin, its side along the first edge, and its other side.
 */
export function parameterize(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(9),
): Float64Array {
  const cell = load(points);
  for (let i = 0; i < 3; i++) {
    evaluateLocation(cell, UNIT_POINTS[i], work);
    if (i > 0) subtract(work, 0, out, 0, work);
    copyPoint(work, 0, out, i);
  }
  return out;
}

/** Whether a position's projection lies in the polygon or on its outline. */
export function contains(points: ArrayLike<number>, position: ArrayLike<number>): boolean {
  const { coords, size } = load(points);
  const slack = INSIDE_TOLERANCE * Math.sqrt(squaredReach(coords, size));
  return isOverPolygon(coords, size, position, slack);
}

/** The distance from a position. `closest` receives the nearest point of the polygon. */
export function distance(
  points: ArrayLike<number>,
  position: ArrayLike<number>,
  closest?: Float64Array,
): number {
  closestOnBoundary(load(points), position, nearest);
  closest?.set(nearest.point);
  return Math.sqrt(nearest.squaredDistance);
}

/** Triples of corners that cover a simple polygon, and wind as it does. */
export function triangulate(points: ArrayLike<number>): Int32Array {
  const { coords, size } = load(points);
  const corners = new Int32Array(3 * size);
  return corners.slice(0, 3 * triangulatePolygon(coords, size, corners));
}

/**
 * Like `triangulate`, for an outline with repeated or collinear corners, or one that touches itself
 * to go round a hole. Every triangle has area.
 */
export function triangulateDegenerate(points: ArrayLike<number>): Int32Array {
  const cell = load(points);
  const { coords, ids, size } = cell;
  for (let i = 1; i < size; i++) {
    for (let j = i - 1; j >= 0; j--) if (squaredDistance(coords, i, coords, j) === 0) ids[i] = j;
  }
  const least = 1e-14 * squaredReach(coords, size);
  const hasArea = ([a, b, c]: number[]): boolean => {
    areaNormal(coords, a, b, c, work);
    return normalize(work) > least;
  };
  return Int32Array.from(cell.shell.toLoops().filter(hasArea).flat());
}

/** A weight for each corner that reproduces linear fields, and is linear along each edge. */
export function meanValueWeights(
  points: ArrayLike<number>,
  position: ArrayLike<number>,
  out: Float64Array = new Float64Array(points.length / 3),
): Float64Array {
  polygonWeights(points, points.length / 3, normal(points, work), position, out);
  return out;
}

/** A weight for each corner that falls as 1/r². */
export function inverseDistanceWeights(
  points: ArrayLike<number>,
  position: ArrayLike<number>,
  out: Float64Array = new Float64Array(points.length / 3),
): Float64Array {
  const { coords, size } = load(points);
  for (let i = 0; i < size; i++) {
    out[i] = 1 / squaredDistance(coords, i, position, 0);
    if (out[i] < Infinity) continue;
    out.fill(0, 0, size)[i] = 1;
    break;
  }
  normalizeWeights(out, size);
  return out;
}

/** Whether two polygons cross, overlap, or come within `tolerance`, which is 0 by default. */
export function intersects(a: ArrayLike<number>, b: ArrayLike<number>, tolerance = 0): boolean {
  return cellsIntersect(load(a), load(b, 1), tolerance);
}

const normals = [new Float64Array(3), new Float64Array(3)];
const direction = new Float64Array(3);
/** For each of two polygons, the first and the last point that it has in the other's plane. */
const chords = new Float64Array(12);
const spans = new Float64Array(4);

function findChord(which: number, { coords, size }: CellBuffer, other: CellBuffer): void {
  const slack = INSIDE_TOLERANCE * Math.sqrt(squaredReach(coords, size));
  spans[2 * which] = Infinity;
  spans[2 * which + 1] = -Infinity;
  for (let i = size - 1, j = 0; j < size; i = j++) {
    subtract(coords, i, other.coords, 0, work);
    const from = dot(work, normals[1 - which]);
    subtract(coords, j, other.coords, 0, work);
    const to = dot(work, normals[1 - which]);
    if (Math.abs(from) > slack && from * to >= 0) continue;
    const t = Math.abs(from) > slack ? from / (from - to) : 0;
    for (let k = 0; k < 3; k++) work[k] = (1 - t) * coords[3 * i + k] + t * coords[3 * j + k];
    const place = dot(work, direction);
    for (let end = 2 * which, sign = 1; sign > -2; end++, sign -= 2) {
      if (sign * place >= sign * spans[end]) continue;
      spans[end] = place;
      copyPoint(work, 0, chords, end);
    }
  }
}

/** The two ends of the segment where convex polygons meet. None if they miss, or are parallel. */
export function intersectConvex(
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  out: Float64Array = new Float64Array(6),
): Float64Array | undefined {
  cross(normal(a, normals[0]), normal(b, normals[1]), direction);
  if (!(normalize(direction) > INSIDE_TOLERANCE)) return undefined;
  findChord(0, load(a), load(b, 1));
  findChord(1, buffers[1], buffers[0]);
  const first = spans[0] > spans[2] ? 0 : 2;
  const last = spans[1] < spans[3] ? 1 : 3;
  if (!(spans[first] <= spans[last])) return undefined;
  copyPoint(chords, first, out, 0);
  copyPoint(chords, last, out, 1);
  return out;
}
