import type { DataObject } from '../src/data/data-object.ts';
import type { Fingerprinted } from '../src/locators/reuse.ts';
import { numbers, references } from './store.ts';

/** The search structures of one result: one for each of its datasets. */
export interface Trees {
  readonly data: DataObject;
  /** The tick at which the result's points and cells were last rewritten in place, or 0. */
  readonly tick: number;
  readonly structures: Promise<readonly Fingerprinted[]>;
}

/** On a dataset entity that has been queried. Written by the locator system. */
export const Locator = {
  /** The node whose output this is. */
  node: numbers(Int32Array, 0),
  trees: references<Trees>(),
  /** The jobs in flight. */
  flights: numbers(Uint32Array, 0),
  /** How many results have come since the last query. */
  unasked: numbers(Uint32Array, 0),
  buildCount: numbers(Uint32Array, 0),
  refitCount: numbers(Uint32Array, 0),
};

/** On an actor that shows the selected cells of another. */
export const Highlight = {
  actor: numbers(Int32Array, 0),
  /** When that actor was made, since its id may be used again. */
  birth: numbers(Float64Array, 0),
};

export const LOCATOR_COMPONENTS = { Locator, Highlight };
