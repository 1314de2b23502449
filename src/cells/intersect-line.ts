/** Where a segment first meets a cell: the boundary of a solid, or any other cell itself. */
import type { CellBuffer } from './cell-buffer.ts';
import { closestOnSegment, closestOnSimplex } from './closest.ts';
import { descendOnSide, isSideBeyond, type Target } from './descend.ts';
import { evaluateLocation } from './mapping.ts';
import { type CellPosition, findParametricCoords, isFaceted, writeWeights } from './position.ts';
import type { Loop } from './topology.ts';
import {
  areaNormal,
  copyPoint,
  cross,
  dot,
  type Numbers,
  normalize,
  squaredDistance,
  squaredReach,
  subtract,
} from './vectors.ts';

/** The least tolerance, relative to the cell's size, so that no line slips between two faces. */
const ROUNDING = 1e-9;
/** The squared sine of an angle that counts as none. */
const PARALLEL = 1e-24;

/** The query in hand: the segment's two ends, its direction, and the best that was found. */
const ends = new Float64Array(6);
const along = new Float64Array(3);
const line: Target = { point: new Float64Array(3), along };
const best = {
  t: 0.5,
  squaredDistance: 0.5,
  subId: 0,
  isThrough: false,
  point: new Float64Array(3),
};
const query = { length: 0.5, slack: 0.5, exact: 0.5 };

const normal = new Float64Array(3);
const offset = new Float64Array(3);
const point = new Float64Array(3);
const onCell = new Float64Array(3);
const onLine = new Float64Array(3);

/** Keeps a point of the cell if it is the first so far. A true crossing beats a near miss. */
function offer(found: Float64Array, subId: number): void {
  const distance = closestOnSegment(ends, 0, 1, found, onLine);
  if (!(distance <= query.slack)) return;
  const t = query.length > 0 ? Math.sqrt(squaredDistance(onLine, 0, ends, 0)) / query.length : 0;
  const isThrough = distance <= query.exact;
  if (isThrough === best.isThrough ? t >= best.t : best.isThrough) return;
  best.t = Math.min(t, 1);
  best.squaredDistance = distance;
  best.subId = subId;
  best.isThrough = isThrough;
  copyPoint(found, 0, best.point);
}

/** Writes the point of the segment at a distance from its start, or the nearer end. */
function advance(distance: number): Float64Array {
  const clamped = Math.min(Math.max(distance, 0), query.length);
  for (let k = 0; k < 3; k++) point[k] = ends[k] + clamped * along[k];
  return point;
}

function meetEdge(coords: Numbers, a: number, b: number, subId: number): void {
  subtract(coords, b, coords, a, offset);
  cross(along, offset, normal);
  const skew = dot(normal, normal);
  if (skew > PARALLEL * dot(offset, offset)) {
    cross(offset, normal, normal);
    subtract(coords, a, ends, 0, offset);
    closestOnSegment(coords, a, b, advance(dot(offset, normal) / skew), onCell);
  } else closestOnSegment(coords, a, b, ends, onCell);
  offer(onCell, subId);
}

function meetShell({ shell, coords }: CellBuffer): void {
  const { corners, width, count } = shell;
  for (let i = 0, at = 0; width === 3 && i < count; i++, at += 3) {
    areaNormal(coords, corners[at], corners[at + 1], corners[at + 2], normal);
    subtract(coords, corners[at], ends, 0, offset);
    const rate = dot(normal, along);
    const crosses = rate * rate > PARALLEL * dot(normal, normal);
    closestOnSimplex(
      coords,
      corners,
      at,
      3,
      advance(crosses ? dot(offset, normal) / rate : 0),
      onCell,
    );
    offer(onCell, i);
  }
  // Edges catch a line that lies in a triangle's plane, or passes close by.
  for (let i = 0, at = 0; i < count; i++, at += width) {
    for (let k = width === 3 ? 2 : 0; k >= 0; k--) {
      meetEdge(coords, corners[at + k], corners[at + ((k + 1) % width)], i);
    }
  }
}

function meetSides(cell: CellBuffer, sides: readonly Loop[]): void {
  for (const side of sides) {
    if (isSideBeyond(cell, line, side, query.slack)) continue;
    // A line can cross even a bilinear face twice, so the search starts from several places.
    const starts = side.length > 2 || cell.element.form === 'curved' ? side.length : 0;
    for (let from = -1; from < starts; from++) {
      if (!(descendOnSide(cell, line, side, from, point) <= query.slack)) continue;
      evaluateLocation(cell, point, onCell);
      offer(onCell, 0);
    }
  }
}

/**
 * Whether the segment from `start` to `end` comes within a distance `tolerance` of a cell. If so,
 * `out` has the first place where it does.
 */
export function intersectLine(
  cell: CellBuffer,
  start: Numbers,
  end: Numbers,
  tolerance: number,
  out: CellPosition,
): boolean {
  const { coords, size, element } = cell;
  copyPoint(start, 0, ends, 0);
  copyPoint(end, 0, ends, 1);
  subtract(end, 0, start, 0, along);
  query.length = normalize(along);
  const rounding = 16 * Number.EPSILON * (Math.sqrt(dot(coords, coords)) + query.length);
  query.exact = (ROUNDING * Math.sqrt(squaredReach(coords, size)) + rounding) ** 2;
  query.slack = Math.max(tolerance * tolerance, query.exact);
  best.t = Infinity;
  best.isThrough = false;
  if (isFaceted(cell)) meetShell(cell);
  else {
    copyPoint(start, 0, line.point);
    meetSides(cell, element.domain.faces);
    meetSides(cell, element.domain.edges);
  }
  if (best.t === Infinity) return false;
  out.t = best.t;
  out.squaredDistance = best.squaredDistance;
  out.subId = element.form === 'pieces' ? best.subId : 0;
  copyPoint(best.point, 0, out.point);
  findParametricCoords(cell, out.point, out.parametricCoords, out.subId);
  writeWeights(cell, out);
  return true;
}
