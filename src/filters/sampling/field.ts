import { type DataObject, datasetsOf } from '../../data/data-object.ts';
import { type Dataset, isDataset } from '../../data/dataset.ts';
import { CellwrightError } from '../../errors.ts';
import { locate } from '../../locators/reuse.ts';
import type { Located } from '../../locators/structure.ts';
import { TOLERANCE_RULE } from '../../locators/tolerance.ts';
import type { OptionDefinition } from '../../options.ts';
import type { Executor } from '../../parallel/executor.ts';
import { appendFilter } from '../extract/append.ts';

export interface SamplingOptions {
  /**
   * How far outside a cell a point may lie and still take its values, in world units. Default: a
   * millionth of the input's diagonal, or the rounding of its coordinates if that is more.
   */
  tolerance?: number;
}

export const TOLERANCE_OPTION: OptionDefinition = {
  ...TOLERANCE_RULE,
  summary: 'How far outside a cell a point may lie. Default: a millionth of the diagonal',
};

/** A filter's input, ready to be sampled anywhere. */
export interface Field {
  readonly dataset: Dataset;
  readonly located: Located;
  readonly tolerance: number;
}

/** A tree's blocks are joined, with the arrays that they all have. */
export function asOneDataset(executor: Executor, data: DataObject): Dataset {
  if (isDataset(data)) return data;
  if (data.kind === 'field') {
    throw new CellwrightError(
      'unsupported',
      `Sampling needs points and cells, and ${data.name ?? 'its input'} has only field data`,
    );
  }
  const blocks = datasetsOf(data);
  return blocks.length === 1 ? blocks[0] : appendFilter.run(data, {}, executor);
}

export function fieldOf(executor: Executor, input: DataObject, options: SamplingOptions): Field {
  const dataset = asOneDataset(executor, input);
  const located = locate(executor, dataset, input);
  return { dataset, located, tolerance: options.tolerance ?? located.structure.tolerance };
}
