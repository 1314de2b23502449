import { measureCell } from '../../cells/measure.ts';
import { floatScratch } from '../../cells/vectors.ts';
import { CellCursor } from '../../data/cell-source.ts';
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import type { DataArray } from '../../data/data-array.ts';
import { type DataObject, datasetsOf } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { ghostsOf, UNOWNED_CELL } from '../../data/ghosts.ts';
import { UnstructuredGrid } from '../../data/meshes.ts';
import { namesakeIn } from '../../data/summarize-blocks.ts';
import { defineKernel, type Executor, shardCount } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { isField } from '../choose-array.ts';
import type { TreeFilterDefinition } from '../definition.ts';
import { filterFunction, type TreeFilterFunction } from '../filter-function.ts';
import { SIZE_NAMES } from './cell-sizes.ts';
import { CellReader, type Geometry, geometryOf, toDoubles } from './geometry.ts';

export interface IntegrateOptions {
  /** Divides each integral by the volume, area or length. Default: false. */
  mean?: boolean;
}

interface Field {
  readonly side: 'pointData' | 'cellData';
  readonly array: DataArray;
}

/** A block's cells, and the highest dimension among those that count; -1 if none does. */
interface Part extends Geometry {
  readonly ghosts: Uint8Array | undefined;
  readonly dimension: number;
}

interface SumArgs extends Part {
  fields: { values: Float64Array; components: number; onPoints: boolean }[];
  /** For each shard: the size, the integrals of x, y and z, and those of each field's components. */
  sums: Float64Array;
  width: number;
}

const FIRST_FIELD = 4;
const shareScratch = floatScratch();

const sumCells = defineKernel('sumCells', (args: SumArgs, start, end, shard) => {
  const { ghosts, dimension, fields, width } = args;
  const reader = new CellReader(args);
  const sums = new Float64Array(width);
  for (let id = start; id < end; id++) {
    if (ghosts && ghosts[id] & UNOWNED_CELL) continue;
    const cell = reader.read(id);
    if (cell.dimension !== dimension) continue;
    const { ids, coords, size } = cell;
    const shares = shareScratch(size);
    const signed = measureCell(cell, shares);
    const measure = Math.abs(signed);
    if (!(measure > 0)) continue;
    if (signed < 0) for (let i = 0; i < size; i++) shares[i] = -shares[i];
    sums[0] += measure;
    for (let i = 0; i < size; i++)
      for (let k = 0; k < 3; k++) sums[1 + k] += shares[i] * coords[3 * i + k];
    let at = FIRST_FIELD;
    for (const { values, components, onPoints } of fields) {
      for (let c = 0; c < components; c++, at++) {
        sums[at] += onPoints
          ? weighted(values, components, c, ids, shares, size)
          : measure * values[components * id + c];
      }
    }
  }
  args.sums.set(sums, width * shard);
});

function weighted(
  values: Float64Array,
  stride: number,
  offset: number,
  ids: Int32Array,
  shares: Float64Array,
  size: number,
): number {
  let sum = 0;
  for (let i = 0; i < size; i++) sum += shares[i] * values[stride * ids[i] + offset];
  return sum;
}

function partOf(executor: Executor, dataset: Dataset): Part {
  const geometry = geometryOf(executor, dataset);
  const ghosts = ghostsOf(dataset.cellData);
  const cursor = new CellCursor(geometry.cells);
  let dimension = -1;
  for (let id = 0; id < dataset.cellCount && dimension < 3; id++) {
    const { type } = cursor.moveTo(id);
    if (type === CellType.Empty || (ghosts && ghosts[id] & UNOWNED_CELL)) continue;
    dimension = Math.max(dimension, cellTypeInfo(type)?.dimension ?? 0);
  }
  return { ...geometry, ghosts, dimension };
}

/** That of the cells that are integrated over; -1 if there are none. */
export function highestDimension(executor: Executor, data: DataObject): number {
  return datasetsOf(data).reduce(
    (most, set) => Math.max(most, partOf(executor, set).dimension),
    -1,
  );
}

/** The numeric arrays that every dataset has alike. */
function commonFields(datasets: readonly Dataset[]): Field[] {
  return (['pointData', 'cellData'] as const).flatMap((side) =>
    [...(datasets[0]?.[side] ?? [])]
      .filter((array) => isField(array) && array.type !== 'string')
      .filter((array) => datasets.every((dataset) => namesakeIn(dataset[side], array)))
      .map((array) => ({ side, array })),
  );
}

function addPart(
  workspace: Workspace,
  dataset: Dataset,
  part: Part,
  common: readonly Field[],
  totals: Float64Array,
): void {
  const fields = common.map(({ side, array: { name, components } }) => ({
    values: toDoubles(workspace, dataset[side].require(name).toNumbers()),
    components,
    onPoints: side === 'pointData',
  }));
  const width = totals.length;
  const sums = workspace.scratch(Float64Array, width * shardCount(dataset.cellCount));
  workspace.run(sumCells, { ...part, fields, sums, width }, dataset.cellCount);
  for (const [i, sum] of sums.entries()) totals[i % width] += sum;
}

function run(input: DataObject, { mean }: IntegrateOptions, executor: Executor): UnstructuredGrid {
  const all = datasetsOf(input).map((dataset) => ({ dataset, part: partOf(executor, dataset) }));
  const dimension = all.reduce((most, { part }) => Math.max(most, part.dimension), -1);
  const blocks = all.filter(({ part }) => part.dimension === dimension);
  const fields = commonFields(blocks.map(({ dataset }) => dataset));
  const totals = new Float64Array(
    fields.reduce((sum, { array }) => sum + array.components, FIRST_FIELD),
  );
  for (const { dataset, part } of blocks) {
    withScratch(executor, (workspace) => addPart(workspace, dataset, part, fields, totals));
  }
  const [size] = totals;
  const output = new UnstructuredGrid({
    points: totals.slice(1, FIRST_FIELD).map((moment) => (size > 0 ? moment / size : 0)),
    cells: { types: CellType.Vertex, connectivity: [0] },
    fieldData: input.fieldData,
    name: input.name,
  });
  let at = FIRST_FIELD;
  for (const { side, array } of fields) {
    const { name, components, componentNames } = array;
    const values = totals.slice(at, at + components).map((total) => (mean ? total / size : total));
    output[side].add({ name, components, componentNames, values });
    output[side].copyRoles(blocks[0].dataset[side]);
    at += components;
  }
  if (dimension >= 0) output.cellData.set(SIZE_NAMES[dimension], [size]);
  return output;
}

export const integrateFilter: TreeFilterDefinition<IntegrateOptions, UnstructuredGrid> = {
  name: 'integrate',
  summary: 'The integral of every array over the cells of the highest dimension',
  options: {
    mean: { kind: 'boolean', summary: 'Divide by the volume, area or length. Default: false' },
  },
  takesTrees: true,
  needsWhole: true,
  resolve: (_, { mean = false }) => ({ mean }),
  run,
};

/**
 * One vertex at the centre of mass, which has the integral of each numeric array and the cell array
 * `Volume`, `Area` or `Length`. Only cells of the highest dimension count, and no ghost cell does.
 */
export const integrate: TreeFilterFunction<IntegrateOptions, UnstructuredGrid> =
  filterFunction(integrateFilter);
