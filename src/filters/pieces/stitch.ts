/**
 * Joins pieces at exactly the points that they share. Points that merely coincide, as on the two
 * sides of a crack or a sharp edge, stay apart.
 */
import type { Cells } from '../../data/cells.ts';
import { type AnyMesh, idsWhere, markPoints, sidesOfCells } from './ghost-layers.ts';
import { centersOf, Side } from './partition.ts';
import { PointTable } from './point-table.ts';

/**
 * Of a point on a seam: the sum of the offsets to its cells' centres, and the sum of their lengths,
 * which are the same in every piece. Zeros for other points.
 */
export const SEAM_ARRAY = 'cellwright:seam';
const WIDTH = 4;
/** Far more than rounding, and far less than one cell more or fewer. */
const SAME_MARKS = 1e-3;

/** Adds an array that `weldSeams` reads, to a piece that still has a layer of ghost cells. */
export function markSeams(mesh: AnyMesh): AnyMesh {
  const { points, pointCount } = mesh;
  const { offsets, connectivity } = mesh.cells;
  const [sides, centers] = [sidesOfCells(mesh), centersOf(mesh)];
  const values = new Float32Array(WIDTH * pointCount);
  const isShared = new Uint8Array(pointCount);
  for (const ghost of idsWhere(sides, Side.Foreign)) markPoints(mesh.cells, ghost, isShared);
  for (let cell = 0; cell < sides.length; cell++) {
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
      const id = connectivity[k];
      if (!isShared[id]) continue;
      // A vertex has no size, and must leave a mark all the same.
      values[WIDTH * id + 3] += 2 ** -100;
      for (let axis = 0; axis < 3; axis++) {
        const offset = centers[3 * cell + axis] - points[3 * id + axis];
        values[WIDTH * id + axis] += offset;
        values[WIDTH * id + 3] += Math.abs(offset);
      }
    }
  }
  mesh.pointData.add({ name: SEAM_ARRAY, values, components: WIDTH });
  return mesh;
}

/** Points the cells at `welded[id]` for each id. */
export function renumberPoints(cells: Cells, welded: Int32Array): void {
  for (const ids of [cells.connectivity, cells.faces?.connectivity ?? []]) {
    for (let i = 0; i < ids.length; i++) ids[i] = welded[ids[i]];
  }
}

/** In marked pieces that were appended, points the cells at the first copy of each shared point. */
export function weldSeams(joined: AnyMesh, pointCounts: readonly number[]): void {
  const { points, pointData } = joined;
  const marks = pointData.require(SEAM_ARRAY).toNumbers();
  const distance = (a: number, b: number): number =>
    Math.hypot(...[0, 1, 2].map((axis) => marks[WIDTH * a + axis] - marks[WIDTH * b + axis]));
  const table = new PointTable(points);
  /** By the first seam point in a place, all those of earlier pieces that are there. */
  const coinciding = new Map<number, number[]>();
  const welded = new Int32Array(joined.pointCount).map((_, id) => id);
  let first = 0;
  for (const count of pointCounts) {
    const unmatched: number[] = [];
    for (let id = first; id < first + count; id++) {
      const reach = marks[WIDTH * id + 3];
      if (reach === 0) continue;
      const others = coinciding.get(table.find(points, id));
      const nearest = others?.reduce((a, b) => (distance(b, id) < distance(a, id) ? b : a));
      if (nearest === undefined || distance(nearest, id) > SAME_MARKS * reach) unmatched.push(id);
      else welded[id] = nearest;
    }
    for (const id of unmatched) {
      table.add(id);
      const place = table.find(points, id);
      coinciding.set(place, [...(coinciding.get(place) ?? []), id]);
    }
    first += count;
  }
  renumberPoints(joined.cells, welded);
}
