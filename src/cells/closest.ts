/** The nearest point of a simplex. Each function writes it, and returns its squared distance. */
import { polygonNormal } from './polygon.ts';
import {
  areaNormal,
  copyPoint,
  cross,
  dot,
  type Numbers,
  normalize,
  squaredDistance,
  subtract,
} from './vectors.ts';

const edge = new Float64Array(3);
const offset = new Float64Array(3);
const normal = new Float64Array(3);
const candidate = new Float64Array(3);

export function closestOnSegment(
  coords: Numbers,
  a: number,
  b: number,
  x: Numbers,
  out: Float64Array,
): number {
  subtract(coords, b, coords, a, edge);
  subtract(x, 0, coords, a, offset);
  const along = dot(edge, offset);
  const t = along > 0 ? Math.min(along / dot(edge, edge), 1) : 0;
  for (let k = 0; k < 3; k++) out[k] = coords[3 * a + k] + t * edge[k];
  return squaredDistance(out, 0, x, 0);
}

function isLeftOf(coords: Numbers, a: number, b: number, x: Numbers): boolean {
  subtract(coords, b, coords, a, edge);
  subtract(x, 0, coords, a, offset);
  cross(edge, offset, edge);
  return dot(edge, normal) >= 0;
}

/** For the vertex, segment or triangle whose `width` corners are listed from `at` on. */
export function closestOnSimplex(
  coords: Numbers,
  corners: Numbers,
  at: number,
  width: number,
  x: Numbers,
  out: Float64Array,
): number {
  const a = corners[at];
  const c = corners[at + width - 1];
  if (width < 3) return closestOnSegment(coords, a, c, x, out);
  const b = corners[at + 1];
  areaNormal(coords, a, b, c, normal);
  const area = dot(normal, normal);
  if (
    area > 0 &&
    isLeftOf(coords, a, b, x) &&
    isLeftOf(coords, b, c, x) &&
    isLeftOf(coords, c, a, x)
  ) {
    const height = dot(offset, normal) / area;
    for (let k = 0; k < 3; k++) out[k] = x[k] - height * normal[k];
    return height * height * area;
  }
  let least = closestOnSegment(coords, c, a, x, out);
  for (let side = at; side < at + 2; side++) {
    const distance = closestOnSegment(coords, corners[side], corners[side + 1], x, candidate);
    if (distance >= least) continue;
    least = distance;
    copyPoint(candidate, 0, out);
  }
  return least;
}

const from = new Float64Array(3);
const to = new Float64Array(3);
const shifted = new Float64Array(3);

/** Whether a position, seen along a polygon's normal, is in it or within `slack` of its outline. */
export function isOverPolygon(
  coords: Float64Array,
  size: number,
  x: Numbers,
  slack: number,
): boolean {
  polygonNormal(coords, size, normal);
  normalize(normal);
  let angle = 0;
  for (let i = size - 1, j = 0; j < size; i = j++) {
    subtract(coords, i, x, 0, from);
    subtract(coords, j, x, 0, to);
    const height = dot(from, normal);
    for (let k = 0; k < 3; k++) shifted[k] = x[k] + height * normal[k];
    if (closestOnSegment(coords, i, j, shifted, candidate) <= slack * slack) return true;
    const cosine = dot(from, to) - height * dot(to, normal);
    cross(from, to, from);
    angle += Math.atan2(dot(from, normal), cosine);
  }
  return Math.abs(angle) > Math.PI;
}
