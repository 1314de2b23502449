import earcut from 'earcut';

/** A turn this slight, relative to the polygon's area, is rounding on a straight side. */
const STRAIGHT = 1e-12;

const normal = new Float64Array(3);

/**
 * Splits a simple polygon into triangles that wind as its outline does. A convex one becomes a
 * fan around corner 0, with no allocation; so does one without area or with non-finite corners.
 *
 * @param coords The x, y and z of each corner.
 * @param out Receives triples of corner indices. It needs room for `size - 2` of them.
 * @returns The number of triangles. It is below `size - 2` where a concave outline has corners
 *   that add no area.
 */
export function triangulatePolygon(coords: Float64Array, size: number, out: Int32Array): number {
  if (size > 3 && isConcave(coords, size)) {
    const count = clipEars(coords, size, out);
    if (count > 0) return count;
  }
  for (let triangle = 0; triangle < size - 2; triangle++) {
    out[3 * triangle] = 0;
    out[3 * triangle + 1] = triangle + 1;
    out[3 * triangle + 2] = triangle + 2;
  }
  return Math.max(size - 2, 0);
}

/** Writes the polygon's normal, as long as twice its area. Warped outlines get their mean. */
export function polygonNormal(coords: Float64Array, size: number, out: Float64Array): void {
  out[0] = out[1] = out[2] = 0;
  for (let corner = 2; corner < size; corner++) {
    out[0] += turn(coords, 0, corner - 1, corner, 1, 2);
    out[1] += turn(coords, 0, corner - 1, corner, 2, 0);
    out[2] += turn(coords, 0, corner - 1, corner, 0, 1);
  }
}

/** Twice the signed area of the triangle a, b, c in the plane of the axes u and v. */
function turn(coords: Float64Array, a: number, b: number, c: number, u: number, v: number): number {
  const au = coords[3 * a + u];
  const av = coords[3 * a + v];
  return (
    (coords[3 * b + u] - au) * (coords[3 * c + v] - av) -
    (coords[3 * b + v] - av) * (coords[3 * c + u] - au)
  );
}

/** The axis along which the polygon looks largest. */
function facingAxis(): number {
  const x = Math.abs(normal[0]);
  const y = Math.abs(normal[1]);
  const z = Math.abs(normal[2]);
  if (x > y && x > z) return 0;
  return y > z ? 1 : 2;
}

/** Whether a fan from corner 0 may fail to cover the polygon. Leaves its normal in `normal`. */
export function isConcave(coords: Float64Array, size: number): boolean {
  polygonNormal(coords, size, normal);
  const axis = facingAxis();
  const area = normal[axis];
  if (area === 0) return false;
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  for (let a = size - 2, b = size - 1, c = 0; c < size; a = b, b = c++) {
    if (turn(coords, a, b, c, u, v) / area < -STRAIGHT) return true;
    // A repeated corner hides its turn, but a fan that would be wrong also folds over.
    if (b > 0 && c > 0 && turn(coords, 0, b, c, u, v) / area < -STRAIGHT) return true;
  }
  return false;
}

function clipEars(coords: Float64Array, size: number, out: Int32Array): number {
  const axis = facingAxis();
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  const flat = new Float64Array(2 * size);
  for (let corner = 0; corner < size; corner++) {
    flat[2 * corner] = coords[3 * corner + u] - coords[u];
    flat[2 * corner + 1] = coords[3 * corner + v] - coords[v];
  }
  const corners = earcut(flat);
  const count = Math.min(corners.length / 3, size - 2);
  for (let i = 0; i < 3 * count; i += 3) {
    const area = turn(coords, corners[i], corners[i + 1], corners[i + 2], u, v);
    const reversed = area / normal[axis] < 0;
    out[i] = corners[i];
    out[i + 1] = corners[reversed ? i + 2 : i + 1];
    out[i + 2] = corners[reversed ? i + 1 : i + 2];
  }
  return count;
}
