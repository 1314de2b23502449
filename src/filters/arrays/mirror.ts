import { copyArray } from '../../data/array-types.ts';
import type { Vec3 } from '../../data/bounds.ts';
import { DEGREES_ARRAY } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Cells, PolyhedronFaces } from '../../data/cells.ts';
import { StructuredGrid } from '../../data/grids.ts';
import { createLattice } from '../../data/lattice.ts';
import { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import type { Executor } from '../../parallel/executor.ts';
import { gather, gatherAttributes } from '../output/gather.ts';
import { mirroredOrder } from './mirrored-order.ts';
import type { MovedDataset } from './same-cells.ts';

/** Gives every surface and solid the other handedness, which undoes what a mirror did to it. */
export function turnInsideOut(executor: Executor, dataset: MovedDataset): MovedDataset {
  if (dataset.kind === 'structured') return reverseGrid(executor, dataset);
  const degrees = dataset.cellData.get(DEGREES_ARRAY);
  const cells = reorderCells(
    executor,
    dataset.cells,
    degrees?.components === 3 ? degrees.toNumbers() : undefined,
  );
  const init = { ...dataset, cells, trusted: true };
  return dataset.kind === 'polygonal' ? new PolyData(init) : new UnstructuredGrid(init);
}

function reorderCells(
  executor: Executor,
  cells: Cells,
  degrees: ArrayLike<number> | undefined,
): Cells {
  const { types, offsets: from, faces } = cells;
  const orders = new Map<number | string, readonly number[]>();
  const orderOf = (cell: number): readonly number[] => {
    const [type, size] = [types[cell], from[cell + 1] - from[cell]];
    const own = degrees && [degrees[3 * cell], degrees[3 * cell + 1], degrees[3 * cell + 2]];
    const key = own ? `${type} ${size} ${own}` : 256 * size + type;
    const order = orders.get(key) ?? mirroredOrder(type, size, own);
    orders.set(key, order);
    return order;
  };
  const offsets = executor.allocate(Int32Array, types.length + 1);
  for (let cell = 0; cell < types.length; cell++)
    offsets[cell + 1] = offsets[cell] + orderOf(cell).length;
  const connectivity = executor.allocate(Int32Array, offsets[types.length]);
  for (let cell = 0, at = 0; cell < types.length; cell++) {
    for (const point of orderOf(cell)) connectivity[at++] = cells.connectivity[from[cell] + point];
  }
  return { types, offsets, connectivity, faces: faces && reverseFaces(executor, faces) };
}

function reverseFaces(executor: Executor, faces: PolyhedronFaces): PolyhedronFaces {
  const { offsets } = faces;
  const connectivity = copyArray(faces.connectivity, executor.allocate);
  for (let face = 0; face + 1 < offsets.length; face++) {
    connectivity.subarray(offsets[face], offsets[face + 1]).reverse();
  }
  return { ...faces, connectivity };
}

/** A grid's cells are implicit, so its points must run the other way along one axis. */
function reverseGrid(executor: Executor, grid: StructuredGrid): StructuredGrid {
  const { dimensions, cellDimensions, cellType } = createLattice(grid.dimensions, false);
  if (cellType === CellType.Vertex || cellType === CellType.Line) return grid;
  const axis = dimensions.findIndex((length) => length > 1);
  const pointIds = reversedRows(executor, dimensions, axis);
  const cellIds = reversedRows(executor, cellDimensions, axis);
  return new StructuredGrid({
    ...grid,
    points: gather(executor, grid.points, 3, pointIds),
    pointData: gatherAttributes(executor, grid.pointData, pointIds),
    cellData: gatherAttributes(executor, grid.cellData, cellIds),
    sourceCellIds: cellIds,
    wholeCellIds: grid.wholeCellIds && gather(executor, grid.wholeCellIds, 1, cellIds),
  });
}

/** @param axis The first axis that is not flat, along which ids are consecutive. */
function reversedRows(executor: Executor, dimensions: Vec3, axis: number): Int32Array {
  const ids = executor.allocate(Int32Array, dimensions[0] * dimensions[1] * dimensions[2]);
  const length = dimensions[axis];
  for (let id = 0; id < ids.length; id++) ids[id] = id + length - 1 - 2 * (id % length);
  return ids;
}
