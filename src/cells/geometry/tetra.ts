/** Geometry of a tetrahedron, whose `points` are four x, y, z triples. */
import { areaNormal, normalize, signedVolume } from '../vectors.ts';
import { barycentricOf, circumsphereOf, gradientsOf, meanOf } from './simplex.ts';

const normal = new Float64Array(3);

/** The mean of the corners. */
export function center(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(3),
): Float64Array {
  return meanOf(points, 4, out);
}

/** Negative if the tetrahedron is inside out. */
export function volume(points: ArrayLike<number>): number {
  return signedVolume(points, 0, 1, 2, 3);
}

/** The x, y, z and radius of the sphere through the corners. A flat one's radius is infinite. */
export function circumsphere(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(4),
): Float64Array {
  return circumsphereOf(points, 4, out);
}

/** The x, y, z and radius of the sphere that touches each face. */
export function insphere(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(4),
): Float64Array {
  let total = 0;
  out.fill(0, 0, 4);
  for (let i = 0; i < 4; i++) {
    areaNormal(points, (i + 1) % 4, (i + 2) % 4, (i + 3) % 4, normal);
    const area = normalize(normal) / 2;
    total += area;
    for (let k = 0; k < 3; k++) out[k] += area * points[3 * i + k];
  }
  if (total === 0) return center(points, out);
  out[3] = 3 * Math.abs(volume(points));
  for (let k = 0; k < 4; k++) out[k] /= total;
  return out;
}

/** The four weights of the corners at a position. None if the tetrahedron is flat. */
export function barycentricCoords(
  points: ArrayLike<number>,
  position: ArrayLike<number>,
  out: Float64Array = new Float64Array(4),
): Float64Array | undefined {
  return barycentricOf(points, 4, position, out);
}

/** Three rows, for x, y and z, of the derivatives of r, s and t. None if the tetrahedron is flat. */
export function inverseJacobian(
  points: ArrayLike<number>,
  out: Float64Array = new Float64Array(9),
): Float64Array | undefined {
  const gradients = gradientsOf(points, 4);
  if (!gradients) return undefined;
  for (let i = 0; i < 9; i++) out[i] = gradients[i % 3][(i / 3) | 0];
  return out;
}
