import type { Attributes } from '../../data/attributes.ts';
import type { Cells } from '../../data/cells.ts';
import { DUPLICATE_CELL, GHOST_ARRAY, ghostsOf } from '../../data/ghosts.ts';
import { createLattice, type Extent } from '../../data/lattice.ts';
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import type { Executor } from '../../parallel/executor.ts';
import { copyListedCells } from '../extract/copy-listed-cells.ts';
import type { AnyGrid } from '../extract/crop-grid.ts';
import { Side } from './partition.ts';

export type AnyMesh = PolyData | UnstructuredGrid;

/** Points and cells use the same bit. */
const DUPLICATE = DUPLICATE_CELL;

/** Sets the duplicate bit of each item, and keeps its other bits. */
function markDuplicates(data: Attributes, count: number, test: (id: number) => boolean): void {
  const before = ghostsOf(data);
  const values = new Uint8Array(count);
  for (let id = 0; id < count; id++) {
    values[id] = ((before?.[id] ?? 0) & ~DUPLICATE) | (test(id) ? DUPLICATE : 0);
  }
  data.add({ name: GHOST_ARRAY, values });
}

/** Clears the duplicate bits, and drops the ghost array unless it also hides something. */
export function unmarkDuplicates(data: Attributes): void {
  const values = ghostsOf(data)?.map((bits) => bits & ~DUPLICATE);
  if (values?.some(Boolean)) data.add({ name: GHOST_ARRAY, values });
  else if (values) data.delete(GHOST_ARRAY);
}

/** `Foreign` for each cell that is marked as a duplicate, and `Own` for the rest. */
export function sidesOfCells({ cellData, cellCount }: AnyMesh | AnyGrid): Uint8Array {
  const sides = ghostsOf(cellData)?.map((bits) => (bits & DUPLICATE ? Side.Foreign : Side.Own));
  return sides ?? new Uint8Array(cellCount).fill(Side.Own);
}

/** The ids of the entries that have a value, in rising order. */
export function idsWhere(flags: Uint8Array, value: number): Int32Array {
  let count = 0;
  for (let id = 0; id < flags.length; id++) count += Number(flags[id] === value);
  const ids = new Int32Array(count);
  for (let id = 0, at = 0; at < count; id++) if (flags[id] === value) ids[at++] = id;
  return ids;
}

/** Sets the mark of each point that the cell uses. */
export function markPoints(
  { offsets, connectivity }: Cells,
  cell: number,
  marks: Uint8Array,
): void {
  for (let k = offsets[cell]; k < offsets[cell + 1]; k++) marks[connectivity[k]] = 1;
}

/** Flags each cell that uses a marked point. */
export function flagCellsAt(cells: Cells, marks: Uint8Array, flags: Uint8Array): void {
  const { offsets, connectivity } = cells;
  for (let cell = 0; cell < flags.length; cell++) {
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) flags[cell] |= marks[connectivity[k]];
  }
}

/** The `Own` cells, with `levels` layers of the cells that share a point with them. Sets no mark. */
export function copyLayers(
  executor: Executor,
  mesh: AnyMesh,
  sides: Uint8Array,
  levels: number,
): AnyMesh {
  const kept = sides.map((side) => Number(side === Side.Own));
  const reached = new Uint8Array(levels > 0 ? mesh.pointCount : 0);
  let ids = idsWhere(kept, 1);
  for (let level = 0, before = 0; level < levels && ids.length > before; level++) {
    for (const cell of ids) markPoints(mesh.cells, cell, reached);
    flagCellsAt(mesh.cells, reached, kept);
    [before, ids] = [ids.length, idsWhere(kept, 1)];
  }
  const copy = copyListedCells(executor, mesh, share(executor, ids));
  if (levels === 0) for (const data of [copy.pointData, copy.cellData]) unmarkDuplicates(data);
  return copy;
}

/** Kernels on other threads would otherwise each be sent a copy. */
function share({ allocate }: Executor, ids: Int32Array): Int32Array {
  const shared = allocate(Int32Array, ids.length);
  shared.set(ids);
  return shared;
}

/** Like `copyLayers`, with the layers marked. A point belongs to the first piece that uses it. */
export function copyPiece(
  executor: Executor,
  mesh: AnyMesh,
  sides: Uint8Array,
  levels: number,
): AnyMesh {
  const piece = copyLayers(executor, mesh, sides, levels);
  if (levels === 0) return piece;
  const ids = piece.sourceCellIds as Int32Array;
  const [own, earlier] = [new Uint8Array(piece.pointCount), new Uint8Array(piece.pointCount)];
  for (let cell = 0; cell < ids.length; cell++) {
    const side = sides[ids[cell]];
    if (side <= Side.Own) markPoints(piece.cells, cell, side === Side.Own ? own : earlier);
  }
  markDuplicates(piece.cellData, piece.cellCount, (cell) => sides[ids[cell]] !== Side.Own);
  for (const [id, bits] of ghostsOf(piece.pointData)?.entries() ?? [])
    earlier[id] |= bits & DUPLICATE;
  markDuplicates(piece.pointData, piece.pointCount, (id) => own[id] === 0 || earlier[id] === 1);
  return piece;
}

/** Marks what lies outside the box that a grid owns, and the points that it shares with a lower box. */
export function markGridGhosts(grid: AnyGrid, owned: Extent): AnyGrid {
  const { extent, dimensions } = grid;
  const outside = (id: number, sizes: readonly number[], isCell: boolean): boolean => {
    for (let axis = 0, rest = id; axis < 3; rest = Math.floor(rest / sizes[axis++])) {
      const index = extent[2 * axis] + (rest % sizes[axis]);
      const low = owned[2 * axis];
      const high = owned[2 * axis + 1];
      if (index < low || index > high) return true;
      if (dimensions[axis] === 1) continue;
      if (isCell ? index === high : index === low && low > extent[2 * axis]) return true;
    }
    return false;
  };
  const { cellDimensions } = createLattice(dimensions, false);
  const before = sidesOfCells(grid);
  markDuplicates(
    grid.cellData,
    grid.cellCount,
    (id) => before[id] === Side.Foreign || outside(id, cellDimensions, true),
  );
  markDuplicates(grid.pointData, grid.pointCount, (id) => outside(id, dimensions, false));
  return grid;
}
