import { type DataObject, isDataObject, type MultiBlock } from '../data/data-object.ts';
import type { Dataset } from '../data/dataset.ts';
import { CellwrightError } from '../errors.ts';
import { checkOptions } from '../options.ts';
import { type Executor, inlineExecutor } from '../parallel/executor.ts';
import type { AnyFilter, FilterDefinition, TreeFilterDefinition } from './definition.ts';
import { filterBlocks } from './filter-blocks.ts';

/** A filter makes a tree of a tree. */
export interface FilterFunction<Options, Output> {
  (input: Dataset, options?: Options): Output;
  (input: MultiBlock, options?: Options): MultiBlock;
}

export type TreeFilterFunction<Options, Output> = (input: DataObject, options?: Options) => Output;

export function runFilter(
  filter: AnyFilter,
  input: DataObject,
  options: object,
  executor: Executor,
): DataObject {
  if (filter.takesTrees) return filter.run(input, options, executor);
  return filterBlocks(filter, input, options, executor);
}

/** The filter as a plain function, which runs on the calling thread. */
export function filterFunction<Options extends object, Output extends Dataset>(
  filter: FilterDefinition<Options, Output>,
): FilterFunction<Options, Output>;
export function filterFunction<Options extends object, Output extends DataObject>(
  filter: TreeFilterDefinition<Options, Output>,
): TreeFilterFunction<Options, Output>;
export function filterFunction(filter: AnyFilter): unknown {
  return (input: DataObject, options = {}) => {
    if (!isDataObject(input)) {
      throw new CellwrightError(
        'bad-option',
        `${filter.name} takes a dataset as its first argument`,
      );
    }
    const checked = checkOptions(filter.name, filter.options, options);
    return runFilter(filter, input, checked, inlineExecutor);
  };
}
