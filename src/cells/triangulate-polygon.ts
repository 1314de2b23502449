import earcut from 'earcut';
import { facingAxis, fanPolygon, isConcave, normal, turn } from './polygon.ts';

export type Triangulate = (coords: Float64Array, size: number, out: Int32Array) => number;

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
  return fanPolygon(size, out);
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
