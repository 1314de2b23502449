import type { DataObject } from '../../src/data/data-object.ts';
import { CellwrightError, quote } from '../../src/errors.ts';
import { FILTERS } from '../../src/filters/catalog.ts';
import type { AnyFilter } from '../../src/filters/definition.ts';
import type { PipelineNode } from '../pipeline-node.ts';

/** A node of any kind, whatever its file turns out to hold. */
export type AnyNode = PipelineNode<object, DataObject>;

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

export function addStep(input: AnyNode, { filter, options }: Step): AnyNode {
  const methods = input as unknown as Record<string, (options?: Options) => AnyNode>;
  return methods[findFilter(filter).name](options);
}

/** A filter's or an option's name as a caption: `maxLevel` becomes "Max level". */
export function labelOf(name: string): string {
  return name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, ' $&').toLowerCase();
}
