import { cellCenter } from '../../cells/measure.ts';
import { copyPoint } from '../../cells/vectors.ts';
import { CellCursor } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Dataset } from '../../data/dataset.ts';
import { PolyData } from '../../data/meshes.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { isField } from '../choose-array.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { allocateCells } from '../output/cell-columns.ts';
import { gatherAttributes } from '../output/gather.ts';
import { CellReader, type Geometry, geometryOf } from './geometry.ts';

export type CellCentersOptions = Record<never, never>;

interface CenterArgs extends Geometry {
  /** The cells to read. None for all. */
  list: Int32Array | undefined;
  centers: Float64Array;
}

export const placeCenters = defineKernel('placeCenters', (args: CenterArgs, start, end) => {
  const { list, centers } = args;
  const reader = new CellReader(args);
  const center = new Float64Array(3);
  for (let i = start; i < end; i++) {
    cellCenter(reader.read(list ? list[i] : i), center);
    copyPoint(center, 0, centers, i);
  }
});

function run(input: Dataset, _: CellCentersOptions, executor: Executor): PolyData {
  const geometry = geometryOf(executor, input);
  const cursor = new CellCursor(geometry.cells);
  const isPresent = (id: number): boolean =>
    cursor.moveTo(id).type !== CellType.Empty && cursor.size > 0;
  let count = 0;
  for (let id = 0; id < input.cellCount; id++) if (isPresent(id)) count++;
  const { cells, sourceCellIds } = allocateCells(executor, [count, count, 0, 0]);
  cells.types.fill(CellType.Vertex);
  for (let id = 0, i = 0; i < count; id++) {
    if (!isPresent(id)) continue;
    sourceCellIds[i] = id;
    cells.connectivity[i] = i;
    cells.offsets[++i] = i;
  }
  const points = executor.allocate(Float64Array, 3 * count);
  executor.run(placeCenters, { ...geometry, list: sourceCellIds, centers: points }, count);
  const arrays = gatherAttributes(executor, input.cellData, sourceCellIds);
  const { fieldData, name } = input;
  const init = {
    points,
    cells,
    pointData: arrays,
    cellData: arrays,
    fieldData,
    name,
    sourceCellIds,
  };
  const output = new PolyData({ ...init, trusted: true });
  // What describes a cell, such as its ghost bits, would mean something else on a point.
  for (const array of arrays) if (!isField(array)) output.pointData.delete(array.name);
  return output;
}

export const cellCentersFilter: FilterDefinition<CellCentersOptions, PolyData> = {
  name: 'cellCenters',
  summary: 'A vertex at the centre of each cell, with the cell’s values',
  options: {},
  resolve: () => ({}),
  run,
};

/** A vertex at each cell's parametric centre. Cell arrays become point arrays too. */
export const cellCenters: FilterFunction<CellCentersOptions, PolyData> =
  filterFunction(cellCentersFilter);
