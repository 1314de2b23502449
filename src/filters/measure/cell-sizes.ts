import { measureCell } from '../../cells/measure.ts';
import type { Dataset } from '../../data/dataset.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { passThrough } from '../arrays/same-cells.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { CellReader, type Geometry, geometryOf } from './geometry.ts';

export interface CellSizesOptions {
  /** Adds `VertexCount`. Default: false. */
  vertexCount?: boolean;
  /** Adds `Length`. Default: true. */
  length?: boolean;
  /** Adds `Area`. Default: true. */
  area?: boolean;
  /** Adds `Volume`. Default: true. */
  volume?: boolean;
}

/** VTK's name for the size of a cell, by dimension. */
export const SIZE_NAMES = ['VertexCount', 'Length', 'Area', 'Volume'] as const;

interface SizeArgs extends Geometry {
  /** By dimension. */
  sizes: (Float64Array | undefined)[];
}

const measureSizes = defineKernel('measureSizes', (args: SizeArgs, start, end) => {
  const reader = new CellReader(args);
  for (let id = start; id < end; id++) {
    const cell = reader.read(id);
    const sizes = args.sizes[cell.dimension];
    if (sizes) sizes[id] = measureCell(cell);
  }
});

function resolve(_: Dataset, options: CellSizesOptions): Required<CellSizesOptions> {
  const { vertexCount = false, length = true, area = true, volume = true } = options;
  return { vertexCount, length, area, volume };
}

function run(input: Dataset, options: CellSizesOptions, executor: Executor): Dataset {
  const { vertexCount, length, area, volume } = resolve(input, options);
  const sizes = [vertexCount, length, area, volume].map((wanted) =>
    wanted ? executor.allocate(Float64Array, input.cellCount) : undefined,
  );
  executor.run(measureSizes, { ...geometryOf(executor, input), sizes }, input.cellCount);
  const output = passThrough(input);
  for (const [dimension, values] of sizes.entries()) {
    if (values) output.cellData.add({ name: SIZE_NAMES[dimension], values });
  }
  return output;
}

export const cellSizesFilter: FilterDefinition<CellSizesOptions> = {
  name: 'cellSizes',
  summary: 'The length, area or volume of each cell',
  options: {
    vertexCount: { kind: 'boolean', summary: 'Add the array VertexCount. Default: false' },
    length: { kind: 'boolean', summary: 'Add the array Length. Default: true' },
    area: { kind: 'boolean', summary: 'Add the array Area. Default: true' },
    volume: { kind: 'boolean', summary: 'Add the array Volume. Default: true' },
  },
  resolve,
  run,
};

/**
 * Adds the cell arrays `Length`, `Area` and `Volume`, each 0 for cells of another dimension. A solid
 * that is inside out has a negative volume.
 */
export const cellSizes: FilterFunction<CellSizesOptions, Dataset> = filterFunction(cellSizesFilter);
