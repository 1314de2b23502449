/** Geometry of a triangle in space, whose `points` are three x, y, z triples. */
import { areaNormal, dot, normalize, subtract } from '../vectors.ts';
import { barycentricOf, circumsphereOf, meanOf } from './simplex.ts';

const work = new Float64Array(4);
const base = new Float64Array(3);

/** The mean of the corners. */
export function center(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(3),
): Float64Array {
  return meanOf(points, 3, out);
}

export function area(points: ArrayLike<number>): number {
  areaNormal(points, 0, 1, 2, work);
  return normalize(work) / 2;
}

/** The unit normal, from which the corners wind anticlockwise. Zeros if there is no area. */
export function normal(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(3),
): Float64Array {
  areaNormal(points, 0, 1, 2, out);
  normalize(out);
  return out;
}

/** The x, y, z and radius of the circle through the corners. Without area, the radius is infinite. */
export function circumcircle(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(4),
): Float64Array {
  return circumsphereOf(points, 3, out);
}

/** The three weights of the corners at a position's projection. None if there is no area. */
export function barycentricCoords(
  points: ArrayLike<number>,
  position: ArrayLike<number>,
  out: Float64Array = new Float64Array(3),
): Float64Array | undefined {
  return barycentricOf(points, 3, position, out);
}

/** Three x, y pairs of the same shape: the first at the origin, and the second on the x axis. */
export function projectTo2D(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(6),
): Float64Array {
  const twiceArea = 2 * area(points);
  subtract(points, 1, points, 0, base);
  subtract(points, 2, points, 0, work);
  out.fill(0, 0, 6);
  out[2] = normalize(base);
  out[4] = dot(base, work);
  out[5] = out[2] > 0 ? twiceArea / out[2] : normalize(work);
  return out;
}

/**
 * Whether a position's projection lies in the triangle.
 *
 * @param tolerance How far below zero a barycentric coordinate may be. Default: 1e-9.
 */
export function contains(
  points: ArrayLike<number>,
  position: ArrayLike<number>,
  tolerance = 1e-9,
): boolean {
  const weights = barycentricOf(points, 3, position, work);
  return weights !== undefined && Math.min(weights[0], weights[1], weights[2]) >= -tolerance;
}

/**
 * The symmetric 4 × 4 matrix Q for which vᵀQv, with v = (x, y, z, 1), is the squared distance from
 * the triangle's plane, times the square of twice its area.
 */
export function quadric(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(16),
): Float64Array {
  areaNormal(points, 0, 1, 2, work);
  work[3] = -dot(work, points);
  for (let i = 0; i < 16; i++) out[i] = work[i >> 2] * work[i & 3];
  return out;
}
