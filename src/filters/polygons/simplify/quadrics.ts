/**
 * For each point, the weighted sum of squared distances to the planes that it stands for (Garland
 * and Heckbert, "Surface simplification using quadric error metrics", 1997).
 */
import { vec3 } from 'gl-matrix';

/** The upper half of a symmetric 4 × 4 matrix, row by row, and then the weight. */
const WIDTH = 11;
const plane = new Float64Array(4);

export function createQuadrics(pointCount: number): Float64Array {
  return new Float64Array(WIDTH * pointCount);
}

/** Adds a plane through a point to that point's quadric, with the normal's length as its weight. */
export function addPlane(
  quadrics: Float64Array,
  points: Float64Array,
  id: number,
  normal: Float64Array,
): void {
  const weight = Math.sqrt(vec3.squaredLength(normal));
  if (weight === 0) return;
  plane[3] = 0;
  for (let k = 0; k < 3; k++) {
    plane[k] = normal[k] / weight;
    plane[3] -= plane[k] * points[3 * id + k];
  }
  let at = WIDTH * id;
  for (let row = 0; row < 4; row++) {
    for (let column = row; column < 4; column++)
      quadrics[at++] += weight * plane[row] * plane[column];
  }
  quadrics[at] += weight;
}

export function mergeQuadric(quadrics: Float64Array, from: number, to: number): void {
  for (let k = 0; k < WIDTH; k++) quadrics[WIDTH * to + k] += quadrics[WIDTH * from + k];
}

/** The mean squared distance of point `to` from the planes of point `from`. */
export function quadricError(
  q: Float64Array,
  points: Float64Array,
  from: number,
  to: number,
): number {
  const at = WIDTH * from;
  const x = points[3 * to];
  const y = points[3 * to + 1];
  const z = points[3 * to + 2];
  const sum =
    x * (q[at] * x + 2 * (q[at + 1] * y + q[at + 2] * z + q[at + 3])) +
    y * (q[at + 4] * y + 2 * (q[at + 5] * z + q[at + 6])) +
    z * (q[at + 7] * z + 2 * q[at + 8]) +
    q[at + 9];
  return Math.abs(sum) / (q[at + 10] || 1);
}
