import type { Dataset } from '../data/dataset.ts';
import type { Extent } from '../data/lattice.ts';
import { checkOptions, type OptionDefinitions } from '../options.ts';
import { type Executor, inlineExecutor } from '../parallel/executor.ts';

/** All that is said about a source. Its function and its scene method follow from it. */
export interface SourceDefinition<
  Options extends object = object,
  Output extends Dataset = Dataset,
> {
  readonly name: string;
  readonly summary: string;
  readonly options: OptionDefinitions<Options>;
  /** Given by a source of grids that can make any part of its grid alone. */
  wholeExtent?(options: Options): Extent;
  /** @param extent The part to make, for a source that has `wholeExtent`. Default: all of it. */
  run(options: Options, executor: Executor, extent?: Extent): Output;
}

export type SourceFunction<Options, Output> = (options?: Options) => Output;

/** The source as a plain function, which runs on the calling thread. */
export function sourceFunction<Options extends object, Output extends Dataset>(
  source: SourceDefinition<Options, Output>,
): SourceFunction<Options, Output> {
  return (options = {} as Options) =>
    source.run(checkOptions(source.name, source.options, options), inlineExecutor);
}
