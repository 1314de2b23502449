/** Sources and filters that users write. */

import { type DataObject, isDataObject } from '../src/data/data-object.ts';
import type { Dataset } from '../src/data/dataset.ts';
import type { Extent } from '../src/data/lattice.ts';
import { CellwrightError, quote } from '../src/errors.ts';
import type { FilterDefinition, FilterTraits } from '../src/filters/definition.ts';
import { type FilterFunction, filterFunction } from '../src/filters/filter-function.ts';
import { OPTION_KINDS, type OptionDefinitions, type OptionKind } from '../src/options.ts';
import {
  type SourceDefinition,
  type SourceFunction,
  sourceFunction,
} from '../src/sources/define-source.ts';
import { announce } from '../systems/jobs/user-modules.ts';
import type { Computation } from '../systems/pipeline/run-step.ts';
import { absolute, steps } from './custom-steps.ts';

/** What a running source or filter can reach. */
export interface RunContext {
  /** Reports the part that is done, from 0 to 1. Throws if the run has been cancelled. */
  progress(fraction: number): void;
}

interface Init<Options> {
  /** What errors and `node.kind` call it. */
  name: string;
  /** The kind of each option, such as `{ factor: 'number' }`. Default: it takes none. */
  options?: { readonly [Name in keyof Options]-?: OptionKind };
  /**
   * The URL of a module that defines it, usually `import.meta.url`, which workers then import.
   * Default: none, so it runs on the calling thread.
   */
  module?: string | URL;
}

export interface FilterInit<Options, Output> extends Init<Options>, FilterTraits<Options> {
  /**
   * Fills in the defaults that come from the input's bounds or ranges, so that every block and
   * piece gets the same ones. Default: there are none.
   */
  resolve?(input: Dataset, options: Options): Options;
  /** It must leave its input as it is, and accept one without points or cells. */
  run(input: Dataset, options: Options, context: RunContext): Output;
}

export interface SourceInit<Options, Output> extends Init<Options> {
  /** For a source of grids that can make any box of its grid alone. */
  wholeExtent?(options: Options): Extent;
  /** `context.extent` is the box to make, if the source has a `wholeExtent`. */
  run(options: Options, context: RunContext & { readonly extent: Extent | undefined }): Output;
}

interface Relocatable {
  /** The same, with workers loading it from this URL: for a module that a bundler has moved. */
  from(module: string | URL): this;
}

/** A plain function that `node.pipe` also takes. */
export interface CustomFilter<Options, Output>
  extends FilterFunction<Options, Output>,
    Relocatable {}

/** A plain function that `scene.source` also takes. */
export interface CustomSource<Options, Output> extends Relocatable {
  (...options: Parameters<SourceFunction<Options, Output>>): Output;
}

/** Makes a filter that works as a function, on blocks and pieces, and as a node. */
export function defineFilter<
  Options extends object = Record<never, never>,
  Output extends Dataset = Dataset,
>(init: FilterInit<Options, Output>): CustomFilter<Options, Output> {
  const definition: FilterDefinition<Options, Output> = {
    ...init,
    ...describe(init),
    resolve: (input, options) => init.resolve?.(input, options) ?? options,
    run: (input, options, { progress }) =>
      checked(init, init.run(input, definition.resolve(input, options), { progress })),
  };
  const step = { type: 'filter', definition } as const;
  return publish(() => filterFunction(definition), step, init.module);
}

/** Makes a source that works as a function and as a node. */
export function defineSource<
  Options extends object = Record<never, never>,
  Output extends Dataset = Dataset,
>(init: SourceInit<Options, Output>): CustomSource<Options, Output> {
  const definition: SourceDefinition<Options, Output> = {
    ...init,
    ...describe(init),
    run: (options, { progress }, extent = init.wholeExtent?.(options)) =>
      checked(init, init.run(options, { progress, extent })),
  };
  const step = { type: 'source', definition } as const;
  return publish(() => sourceFunction(definition), step, init.module);
}

function describe<Options>(init: Init<Options> & { run: unknown }): {
  summary: string;
  options: OptionDefinitions<Options>;
} {
  if (typeof init?.name !== 'string' || init.name === '' || typeof init.run !== 'function') {
    throw new CellwrightError('bad-option', 'A definition needs a name and a function named run');
  }
  const options = Object.entries<OptionKind>(init.options ?? {}).map(([option, kind]) => {
    if (Object.hasOwn(OPTION_KINDS, kind)) return [option, { kind, summary: '' }];
    const kinds = Object.keys(OPTION_KINDS).join(', ');
    throw new CellwrightError(
      'bad-option',
      `The kind of ${option} in ${init.name} must be one of ${kinds}, not ${quote(String(kind))}`,
    );
  });
  return { summary: '', options: Object.fromEntries(options) };
}

function checked<Output extends DataObject>({ name }: { name: string }, output: Output): Output {
  if (isDataObject(output)) return output;
  throw new CellwrightError('bad-data', `${name} must return a dataset, and not a promise of one`);
}

function publish<Plain extends object, Custom>(
  create: () => Plain,
  step: Omit<Computation, 'home'>,
  location: string | URL | undefined,
): Custom {
  const module = location === undefined ? undefined : absolute(location);
  const from = (other: string | URL): Custom => publish(create, step, other);
  const custom = Object.assign(create(), { from });
  const located = { ...step, home: module === undefined ? undefined : { module } } as Computation;
  steps.set(custom, located);
  announce(located, module);
  return custom as Custom;
}
