/** Spheres, written as the x, y and z of the centre and then the radius. */
import { createFrame, invertFrame } from './mapping.ts';
import { copyPoint, dot, type Numbers, squaredDistance, subtract } from './vectors.ts';

const edges = createFrame();
const duals = createFrame();

/** The least sphere through up to four listed points. False, and unwritten, if they are dependent. */
export function sphereThrough(
  coords: Numbers,
  points: Numbers,
  count: number,
  out: Float64Array,
): boolean {
  for (let i = 1; i < count; i++) subtract(coords, points[i], coords, points[0], edges[i - 1]);
  if (count > 1 && invertFrame(edges, count - 1, duals) === 0) return false;
  copyPoint(coords, points[0], out);
  for (let i = 0; i < count - 1; i++) {
    for (let k = 0; k < 3; k++) out[k] += (duals[i][k] * dot(edges[i], edges[i])) / 2;
  }
  out[3] = Math.sqrt(squaredDistance(out, 0, coords, points[0]));
  return true;
}

const support = new Int32Array(4);
/** Points this little outside a sphere, relative to its radius, are on it. */
const ON_SPHERE = 1 + 1e-9;
/** A prime stride mixes the points, since the search is slow on those that come in order. */
const STRIDE = 1_000_003;

/** Welzl's search: the least sphere round the first `end` points that passes through `fixed`. */
function enclose(
  coords: Numbers,
  size: number,
  end: number,
  fixed: number,
  out: Float64Array,
): void {
  for (let i = 0; i < end && fixed < 4; i++) {
    const point = (i * STRIDE) % size;
    if (Math.sqrt(squaredDistance(out, 0, coords, point)) <= out[3] * ON_SPHERE) continue;
    support[fixed] = point;
    if (sphereThrough(coords, support, fixed + 1, out)) enclose(coords, size, i, fixed + 1, out);
  }
}

/** The least sphere round some points. */
export function boundingSphere(coords: Numbers, size: number, out: Float64Array): void {
  out.fill(0, 0, 4);
  if (size > 0) copyPoint(coords, 0, out);
  enclose(coords, size, size, 0, out);
  for (let i = 0; i < size; i++)
    out[3] = Math.max(out[3], Math.sqrt(squaredDistance(out, 0, coords, i)));
}
