import type { DataObject } from '../data/data-object.ts';
import type { Dataset } from '../data/dataset.ts';
import type { Extent } from '../data/lattice.ts';
import type { OptionDefinitions } from '../options.ts';
import type { Executor } from '../parallel/executor.ts';

interface Definition<Options> {
  readonly name: string;
  readonly summary: string;
  readonly options: OptionDefinitions<Options>;
}

/** What the pipeline must know to run a filter on a part of its input. */
export interface FilterTraits<Options> {
  /** Layers of neighbouring cells that it needs round a piece, to leave no seam. Default: 0. */
  readonly ghostLevels?: number;
  /** Whether it cannot work piece by piece at all. Default: false. */
  readonly needsWhole?: boolean;
  /** Whether its output may leave the input's bounds. Default: false. */
  readonly movesPoints?: boolean;
  /** The part of a structured input that it reads. Default: what is asked of the filter. */
  inputExtent?(whole: Extent, options: Options): Extent;
}

/**
 * All that is said about a filter. Its function, node method, command and panel follow from it.
 * It runs on each block of a tree in turn, and must accept a dataset without points or cells.
 */
export interface FilterDefinition<Options extends object = object, Output extends Dataset = Dataset>
  extends Definition<Options>,
    FilterTraits<Options> {
  readonly takesTrees?: false;
  /** The options as the filter will use them on this input, with the defaults filled in. */
  resolve(input: Dataset, options: Options): Options;
  run(input: Dataset, options: Options, executor: Executor): Output;
}

/** A filter that sees a tree of blocks all at once, such as one that joins them. */
export interface TreeFilterDefinition<
  Options extends object = object,
  Output extends DataObject = DataObject,
> extends Definition<Options>,
    FilterTraits<Options> {
  readonly takesTrees: true;
  /** For a tree, `input` stands for all its blocks. */
  resolve(input: Dataset, options: Options): Options;
  run(input: DataObject, options: Options, executor: Executor): Output;
}

export type AnyFilter<Options extends object = object> =
  FilterDefinition<Options> | TreeFilterDefinition<Options>;
