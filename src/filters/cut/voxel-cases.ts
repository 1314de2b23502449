/**
 * The triangles in a voxel, by a bit for each corner that is above the level. Corner `c` is at
 * (c & 1, c >> 1 & 1, c >> 2). Edges 0 to 3 run along i. Edges 4 and 5 run along j, and 6 and 7 along
 * k, on the voxel's first face; 8 to 11 are the same on its second. Ties go by the first corner.
 */
import { deriveCase } from '../../cells/cut/cut-case.ts';
import { ABOVE, BELOW, CutPoints } from '../../cells/cut/cut-points.ts';
import { fixedShapeOf, type Shape } from '../../cells/shape.ts';
import { CellType } from '../../data/cell-type.ts';

/** The edges of at most five triangles, and last their number. */
const CASE_ROOM = 16;

/** A case is all zeros until it has been derived. */
export const VOXEL_CASES = new Uint8Array(256 * CASE_ROOM);

/** The same swap takes a hexahedron's corner to a voxel's, and back. */
function swapOrder(corner: number): number {
  return corner & 2 ? corner ^ 1 : corner;
}

/** Derived as a hexahedron, so that the triangles are those of the general algorithm. */
export function deriveVoxelCase(corners: number): void {
  const sides = Array.from({ length: 8 }, (_, c) =>
    (corners >> swapOrder(c)) & 1 ? ABOVE : BELOW,
  );
  const shape = fixedShapeOf(CellType.Hexahedron) as Shape;
  const mode = { output: 'triangles', keep: 'above' } as const;
  const { edges, connectivity, types } = deriveCase(shape, new CutPoints(sides), mode);
  for (const [k, slot] of connectivity.entries()) {
    const [a, b] = [swapOrder(edges[2 * slot]), swapOrder(edges[2 * slot + 1])];
    const axis = (a ^ b) >> 1;
    const first = a & b;
    const rank = (first & ((1 << axis) - 1)) | ((first >> (axis + 1)) << axis);
    VOXEL_CASES[CASE_ROOM * corners + k] =
      axis === 0 ? rank : 4 * (rank & 1) + 2 + 2 * axis + (rank >> 1);
  }
  VOXEL_CASES[CASE_ROOM * (corners + 1) - 1] = types.length;
}
