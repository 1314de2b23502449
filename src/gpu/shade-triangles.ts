import type { Triangulate } from '../cells/triangulate-polygon.ts';
import type { PointSource } from '../data/point-source.ts';
import type { Smoothing } from './smooth-polygons.ts';
import { largestPiece, type Pieces, readFinite } from './split-skin.ts';

export interface ShadedTriangles {
  readonly pointIds: Int32Array;
  readonly cellIds: Int32Array;
  /**
   * Four numbers for each corner: its normal, and three edge bits. Bit `k` is 0 if the corner lies
   * on the edge opposite corner `k` and that edge is drawn. Interpolated across the triangle, each
   * bit is a barycentric coordinate that reaches zero on a drawn edge, or else stays at one.
   * The next bit is `OUTLINED`.
   */
  readonly shading: Int16Array;
}

/** Triangulates polygons in the given order. Neither diagonals nor seams count as edges. */
export function shadeTriangles(
  polygons: Pieces,
  order: Int32Array,
  points: PointSource,
  { normals, seams }: Smoothing,
  triangulate: Triangulate,
): ShadedTriangles {
  const { offsets } = polygons;
  const most = polygons.pointIds.length - 2 * order.length;
  const pointIds = new Int32Array(3 * most);
  const cellIds = new Int32Array(most);
  const shading = new Int16Array(12 * most);
  const coords = new Float64Array(3 * largestPiece(offsets));
  const corners = new Int32Array(coords.length);
  let count = 0;
  for (let i = 0; i < order.length; i++) {
    const polygon = order[i];
    const start = offsets[polygon];
    const size = offsets[polygon + 1] - start;
    if (size > 3) readFinite(points, polygons.pointIds, start, size, coords);
    const end = 3 * triangulate(coords, size, corners);
    for (let at = 0; at < end; at += 3, count++) {
      const hidden =
        isHidden(seams, start, size, corners[at + 1], corners[at + 2], coords) |
        (isHidden(seams, start, size, corners[at + 2], corners[at], coords) << 1) |
        (isHidden(seams, start, size, corners[at], corners[at + 1], coords) << 2);
      for (let k = 0; k < 3; k++) {
        const from = start + corners[at + k];
        const to = 3 * count + k;
        pointIds[to] = polygons.pointIds[from];
        shading[4 * to] = normals[3 * from];
        shading[4 * to + 1] = normals[3 * from + 1];
        shading[4 * to + 2] = normals[3 * from + 2];
        shading[4 * to + 3] = hidden | (1 << k);
      }
      cellIds[count] = polygons.cellIds[polygon];
    }
  }
  return {
    pointIds: pointIds.subarray(0, 3 * count),
    cellIds: cellIds.subarray(0, count),
    shading: shading.subarray(0, 12 * count),
  };
}

/**
 * 0 if a triangle's side from corner `a` to `b` runs along the outline and is no seam, else 1.
 * It may pass over corners that lie on it, as in a collapsed quad or beside a hanging node.
 */
function isHidden(
  seams: Uint8Array,
  start: number,
  size: number,
  a: number,
  b: number,
  coords: Float64Array,
): number {
  for (let passed = following(a, size); passed !== b; passed = following(passed, size)) {
    if (!isOnLine(coords, a, b, passed)) return 1;
  }
  return seams[start + a];
}

function following(corner: number, size: number): number {
  return corner + 1 === size ? 0 : corner + 1;
}

/** A corner this near to a side, squared and relative to its length, is on it but for rounding. */
const ON_LINE_SQUARED = 1e-10;

function isOnLine(coords: Float64Array, a: number, b: number, corner: number): boolean {
  let sideSquared = 0;
  let offsetSquared = 0;
  let along = 0;
  for (let axis = 0; axis < 3; axis++) {
    const side = coords[3 * b + axis] - coords[3 * a + axis];
    const offset = coords[3 * corner + axis] - coords[3 * a + axis];
    sideSquared += side * side;
    offsetSquared += offset * offset;
    along += side * offset;
  }
  return offsetSquared - (along * along) / sideSquared <= ON_LINE_SQUARED * sideSquared;
}
