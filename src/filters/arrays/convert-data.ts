import { ROLES } from '../../data/attributes.ts';
import { cellSourceOf } from '../../data/cell-source.ts';
import { type Dataset, findArray } from '../../data/dataset.ts';
import { buildLinks } from '../../data/links.ts';
import type { Executor } from '../../parallel/executor.ts';
import { withScratch } from '../../parallel/scratch.ts';
import { isField } from '../choose-array.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { presentCells } from '../output/present-cells.ts';
import { averageOver } from './average.ts';
import { passThrough } from './same-cells.ts';
import type { Place } from './variables.ts';

export interface ConvertDataOptions {
  /** The arrays to convert, by name. Default: all. */
  arrays?: string | readonly string[];
  /** Whether the converted arrays also stay where they were. Default: false. */
  keep?: boolean;
  /** Whether to take the commonest value and not the mean, as labels need. Default: false. */
  categorical?: boolean;
}

function convert(
  input: Dataset,
  from: Place,
  options: ConvertDataOptions,
  executor: Executor,
): Dataset {
  const to: Place = from === 'point' ? 'cell' : 'point';
  const originals = input[`${from}Data`];
  const arrays = [options.arrays ?? originals.names]
    .flat()
    .map((name) => findArray(input, name, from).array)
    .filter(isField);
  const output = passThrough(input);
  if (arrays.length === 0) return output;
  const converted = output[`${to}Data`];
  withScratch(executor, ({ scratch }) => {
    const cells = to === 'point' ? presentCells(executor, input) : cellSourceOf(input);
    const needsLinks = to === 'point' && cells.explicit;
    const links = needsLinks ? buildLinks(cells, input.pointCount, scratch) : undefined;
    const incidence = { of: to, cells, links };
    for (const [index, array] of arrays.entries()) {
      const values = averageOver(
        executor,
        incidence,
        input[`${to}Count`],
        array,
        options.categorical,
      );
      converted.add(array.withValues(values));
      if (!options.keep) output[`${from}Data`].delete(array.name);
      executor.progress((index + 1) / arrays.length);
    }
  });
  for (const role of ROLES) {
    const holder = originals.getRole(role);
    if (holder && arrays.includes(holder)) converted.setRole(role, holder.name);
  }
  return output;
}

const COMMON: Pick<FilterDefinition<ConvertDataOptions>, 'options' | 'resolve'> = {
  options: {
    arrays: {
      kind: 'names',
      only: {
        expected: "an array's name, or a list of them",
        accepts: (value) => [value].flat().every((name) => typeof name === 'string'),
      },
      summary: 'The arrays to convert. Default: all',
    },
    keep: { kind: 'boolean', summary: 'Keep the originals too. Default: false' },
    categorical: {
      kind: 'boolean',
      summary: 'Take the commonest value, not the mean. Default: false',
    },
  },
  resolve: (_, { arrays, keep = false, categorical = false }) => ({ arrays, keep, categorical }),
};

export const pointDataToCellDataFilter: FilterDefinition<ConvertDataOptions> = {
  name: 'pointDataToCellData',
  summary: "Point arrays as cell arrays, by the mean over each cell's points",
  ...COMMON,
  run: (input, options, executor) => convert(input, 'point', options, executor),
};

export const cellDataToPointDataFilter: FilterDefinition<ConvertDataOptions> = {
  name: 'cellDataToPointData',
  summary: 'Cell arrays as point arrays, by the mean over the cells round each point',
  ...COMMON,
  ghostLevels: 1,
  run: (input, options, executor) => convert(input, 'cell', options, executor),
};

/** Turns point arrays into cell arrays of the same names and types. */
export const pointDataToCellData: FilterFunction<ConvertDataOptions, Dataset> =
  filterFunction(pointDataToCellDataFilter);

/** Turns cell arrays into point arrays of the same names and types. */
export const cellDataToPointData: FilterFunction<ConvertDataOptions, Dataset> =
  filterFunction(cellDataToPointDataFilter);
