import type { Vec3 } from '../../data/bounds.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { Extent } from '../../data/lattice.ts';
import { CellwrightError } from '../../errors.ts';
import { wholeNumber } from '../../options.ts';
import type { Executor } from '../../parallel/executor.ts';
import { perAxis, perAxisOption } from '../../sources/shape-options.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { type AnyGrid, cropGrid } from './crop-grid.ts';

export interface ExtractExtentOptions {
  /** The first and last point index along i, j and k. It may overhang the grid. Default: all. */
  extent?: Extent;
  /** Keeps every so many points: one number, or one for each axis. Default: 1. */
  stride?: number | Vec3;
}

function run(input: Dataset, options: ExtractExtentOptions, executor: Executor): AnyGrid {
  if (!('extent' in input)) {
    throw new CellwrightError(
      'unsupported',
      `extractExtent needs a grid, and ${input.name ?? 'its input'} is ${input.kind}; use extractCells or clip`,
    );
  }
  const [i, j, k] = perAxis(options.stride ?? 1);
  return cropGrid(executor, input, options.extent ?? input.extent, [i, j, k]);
}

function inputExtent(whole: Extent, { extent = whole }: ExtractExtentOptions): Extent {
  const ends = whole.map((end, i) => (i % 2 === 0 ? Math.max : Math.min)(end, extent[i]));
  return ends as readonly number[] as Extent;
}

export const extractExtentFilter: FilterDefinition<ExtractExtentOptions, AnyGrid> = {
  name: 'extractExtent',
  summary: 'A range of the indices of a grid, or every so many of its points',
  options: {
    extent: {
      kind: 'bounds',
      only: {
        expected: 'six whole numbers: the first and the last i, then j, then k',
        accepts: (value) => (value as number[]).every((end) => Math.trunc(end) === end),
      },
      summary: 'The first and last point index along i, j and k. Default: all',
    },
    stride: perAxisOption(
      3,
      'Keep every so many points, on all axes or on each. Default: 1',
      wholeNumber(1),
    ),
  },
  inputExtent,
  resolve: (_, options) => ({ ...options, stride: options.stride ?? 1 }),
  run,
};

/** A part of an image, rectilinear or structured grid, as a grid of the same kind. */
export const extractExtent: FilterFunction<ExtractExtentOptions, AnyGrid> =
  filterFunction(extractExtentFilter);
