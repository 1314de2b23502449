import { CellwrightError, quote } from '../../src/errors.ts';
import { FILTERS } from '../../src/filters/catalog.ts';
import type { AnyFilter } from '../../src/filters/definition.ts';
import { SOURCES } from '../../src/sources/catalog.ts';
import { dataOptionsOf } from '../../systems/pipeline/run-step.ts';
import { LOAD } from '../node-kinds.ts';
import { PipelineNode } from '../pipeline-node.ts';
import type { AnyNode } from '../saving/save-nodes.ts';

export type { AnyNode };

export type Options = Readonly<Record<string, unknown>>;

/** A filter and its options, as plain data. */
export interface Step {
  readonly filter: string;
  readonly options?: Options;
}

/** Every filter, for code that treats them all alike. */
export const DEFINITIONS = Object.values(FILTERS) as readonly AnyFilter<Options>[];

export function findFilter(name: string): AnyFilter<Options> {
  const found = DEFINITIONS.find((filter) => filter.name === name);
  if (found) return found;
  const names = DEFINITIONS.map((filter) => filter.name).join(', ');
  throw new CellwrightError('bad-option', `There is no step ${quote(name)}; use ${names}`);
}

/** Every source, in the form of a filter that has no input to take defaults from. */
export const SOURCE_DEFINITIONS = Object.values(SOURCES).map((source) => ({
  ...source,
  resolve: (_: unknown, options: Options) => options,
})) as unknown as readonly AnyFilter<Options>[];

export function findSource(name: string): AnyFilter<Options> | undefined {
  return SOURCE_DEFINITIONS.find((source) => source.name === name);
}

/** The options of a filter that take data. In a step they name files. */
export function fileOptionsOf(filter: string): string[] {
  const definition = findSource(filter) ?? findFilter(filter);
  return dataOptionsOf({ type: 'filter', definition, home: 'catalog' }).map(([option]) => option);
}

/** The step's options, with each of the second inputs that they name replaced. */
export function mapInputs<Input = string>(
  { filter, options = {} }: Step,
  replace: (input: Input) => unknown,
): Options {
  const map = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(map) : replace(value as Input);
  const given = fileOptionsOf(filter).filter((option) => options[option] !== undefined);
  return {
    ...options,
    ...Object.fromEntries(given.map((option) => [option, map(options[option])])),
  };
}

/** A second input is a node, or else a file to load. */
export function addStep(input: AnyNode, step: Step): AnyNode {
  const methods = input as unknown as Record<string, (options?: Options) => AnyNode>;
  const options = mapInputs<string | AnyNode>(step, (source) =>
    typeof source === 'string' ? new PipelineNode(input.context, LOAD, { source }) : source,
  );
  return methods[findFilter(step.filter).name](options);
}

/** A filter's or an option's name as a caption: `maxLevel` becomes "Max level". */
export function labelOf(name: string): string {
  return name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, ' $&').toLowerCase();
}

/** Filters whose results say something about their input, and so leave it in the picture. */
export const ADDITIONS: readonly string[] = ['outline', 'probe', 'sampleLine', 'integrate'];
