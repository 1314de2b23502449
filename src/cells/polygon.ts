/** A turn this slight, relative to the polygon's area, is rounding on a straight side. */
const STRAIGHT = 1e-12;

export const normal = new Float64Array(3);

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
export function turn(
  coords: Float64Array,
  a: number,
  b: number,
  c: number,
  u: number,
  v: number,
): number {
  const au = coords[3 * a + u];
  const av = coords[3 * a + v];
  return (
    (coords[3 * b + u] - au) * (coords[3 * c + v] - av) -
    (coords[3 * b + v] - av) * (coords[3 * c + u] - au)
  );
}

/** The axis along which the polygon looks largest. */
export function facingAxis(): number {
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

/** Writes the triangles around corner 0, and returns their number. */
export function fanPolygon(size: number, out: Int32Array): number {
  for (let triangle = 0; triangle < size - 2; triangle++) {
    out[3 * triangle] = 0;
    out[3 * triangle + 1] = triangle + 1;
    out[3 * triangle + 2] = triangle + 2;
  }
  return Math.max(size - 2, 0);
}
