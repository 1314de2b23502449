/**
 * The triangles in a voxel, by a bit for each corner that is above the level. Corner `c` is at
 * (c & 1, c >> 1 & 1, c >> 2). Edges 0 to 3 run along i, 4 to 7 along j and 8 to 11 along k, each
 * four in the order of their first corner.
 */
import { deriveCase } from '../../cells/cut/cut-case.ts';
import { ABOVE, BELOW, CutPoints } from '../../cells/cut/cut-points.ts';
import { fixedShapeOf, type Shape } from '../../cells/shape.ts';
import { CellType } from '../../data/cell-type.ts';

/** A case has at most five triangles. */
export const CASE_ROOM = 16;

/** The edges of each case's triangles. A case is here once its count has been asked for. */
export const VOXEL_CASES = new Uint8Array(256 * CASE_ROOM);

const triangleCounts = new Uint8Array(256);

/** For a voxel that has corners on both sides. */
export function voxelTriangleCount(corners: number): number {
  return triangleCounts[corners] || deriveVoxelCase(corners);
}

/** The same swap takes a hexahedron's corner to a voxel's, and back. */
function swapOrder(corner: number): number {
  return corner & 2 ? corner ^ 1 : corner;
}

/** Derived as a hexahedron, so that the triangles are those of the general algorithm. */
function deriveVoxelCase(corners: number): number {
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
    VOXEL_CASES[CASE_ROOM * corners + k] = 4 * axis + rank;
  }
  triangleCounts[corners] = types.length;
  return types.length;
}
