import { CellCursor, cellSourceOf } from '../../data/cell-source.ts';
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import { type Cells, toCells } from '../../data/cells.ts';
import { PolyData, type UnstructuredGrid } from '../../data/meshes.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { gather, gatherAttributes } from '../output/gather.ts';
import { type CurveOptions, refineCurved } from '../straighten.ts';

/** The cells of dimension 1. */
export function linesOf(input: UnstructuredGrid): CellColumns {
  const cursor = new CellCursor(cellSourceOf(input));
  const { types } = input.cells;
  const sourceCellIds = Int32Array.from(types.keys()).filter(
    (cell) => cellTypeInfo(types[cell])?.dimension === 1,
  );
  const offsets = [0];
  const connectivity: number[] = [];
  for (const cell of sourceCellIds) {
    const { ids, start, size } = cursor.moveTo(cell);
    for (let k = start; k < start + size; k++) connectivity.push(ids[k]);
    offsets.push(connectivity.length);
  }
  const cells = toCells({ types: sourceCellIds.map((cell) => types[cell]), offsets, connectivity });
  return { cells, sourceCellIds };
}

/** One line or polyline for each of some line cells or edges, which follows its cell's true shape. */
export function followLines(
  workspace: Workspace,
  input: UnstructuredGrid,
  lines: CellColumns,
  options: CurveOptions & { array?: string },
): PolyData {
  const { itemIds, ...mesh } = refineCurved(workspace, input, options, lines);
  const segments = mesh.cells.connectivity;
  const firsts = Int32Array.from(itemIds.keys()).filter(
    (segment) => segment === 0 || itemIds[segment] !== itemIds[segment - 1],
  );
  const cells: Cells = {
    types: workspace.allocate(Uint8Array, firsts.length),
    offsets: workspace.allocate(Int32Array, firsts.length + 1),
    connectivity: workspace.allocate(Int32Array, itemIds.length + firsts.length),
  };
  for (let line = 0, at = 0; line < firsts.length; line++) {
    const [first, end] = [firsts[line], firsts[line + 1] ?? itemIds.length];
    cells.connectivity[at++] = segments[2 * first];
    for (let segment = first; segment < end; segment++) {
      cells.connectivity[at++] = segments[2 * segment + 1];
    }
    cells.types[line] = end - first > 1 ? CellType.PolyLine : CellType.Line;
    cells.offsets[line + 1] = at;
  }
  return new PolyData({
    ...mesh,
    cells,
    cellData: gatherAttributes(workspace, mesh.cellData, firsts),
    sourceCellIds: gather(workspace, mesh.sourceCellIds, 1, firsts),
    wholeCellIds: undefined,
  });
}
