import { type Dataset, isDataset } from '../data/dataset.ts';
import { CellwrightError } from '../errors.ts';
import { type Executor, inlineExecutor } from '../parallel/executor.ts';
import { checkOptions, type OptionKind } from './options.ts';

export interface OptionDefinition {
  readonly kind: OptionKind;
  /** One line of help, which ends by saying the default. */
  readonly summary: string;
}

/** All that is said about a filter. Its function, node method, command and panel follow from it. */
export interface FilterDefinition<
  Options extends object = object,
  Output extends Dataset = Dataset,
> {
  readonly name: string;
  readonly summary: string;
  readonly options: Readonly<Record<string, OptionDefinition>> &
    Readonly<Record<keyof Options, OptionDefinition>>;
  /** The options as the filter will use them on this input, with the defaults filled in. */
  resolve(input: Dataset, options: Options): Options;
  run(input: Dataset, options: Options, executor: Executor): Output;
}

export type FilterFunction<Options, Output> = (input: Dataset, options?: Options) => Output;

/** The filter as a plain function, which runs on the calling thread. */
export function filterFunction<Options extends object, Output extends Dataset>(
  filter: FilterDefinition<Options, Output>,
): FilterFunction<Options, Output> {
  return (input, options = {} as Options) => {
    if (!isDataset(input)) {
      throw new CellwrightError(
        'bad-option',
        `${filter.name} takes a dataset as its first argument`,
      );
    }
    return filter.run(input, checkOptions(filter.name, filter.options, options), inlineExecutor);
  };
}
