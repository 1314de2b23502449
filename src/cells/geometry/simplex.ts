/** What triangles and tetrahedra share. `count` is their number of corners. */
import { createFrame, type Frame, invertFrame } from '../mapping.ts';
import { sphereThrough } from '../spheres.ts';
import { dot, type Numbers, subtract } from '../vectors.ts';

const CORNERS = [0, 1, 2, 3];
const edges = createFrame();
const duals = createFrame();
const offset = new Float64Array(3);

export function meanOf(points: Numbers, count: number, out: Float64Array): Float64Array {
  out.fill(0, 0, 3);
  for (let i = 0; i < 3 * count; i++) out[i % 3] += points[i] / count;
  return out;
}

/** The gradients of the parametric coordinates, as scratch. None if the simplex is degenerate. */
export function gradientsOf(points: Numbers, count: number): Frame | undefined {
  for (let i = 1; i < count; i++) subtract(points, i, points, 0, edges[i - 1]);
  return invertFrame(edges, count - 1, duals) === 0 ? undefined : duals;
}

export function barycentricOf(
  points: Numbers,
  count: number,
  position: Numbers,
  out: Float64Array,
): Float64Array | undefined {
  const gradients = gradientsOf(points, count);
  if (!gradients) return undefined;
  subtract(position, 0, points, 0, offset);
  out[0] = 1;
  for (let i = 1; i < count; i++) {
    out[i] = dot(gradients[i - 1], offset);
    out[0] -= out[i];
  }
  return out;
}

export function circumsphereOf(points: Numbers, count: number, out: Float64Array): Float64Array {
  if (!sphereThrough(points, CORNERS, count, out)) meanOf(points, count, out)[3] = Infinity;
  return out;
}
