import type { Allocate, NumberArray, TypedArrayType } from '../src/data/array-types.ts';
import { storageOf } from '../src/data/array-types.ts';

/** A column of numbers: `initial.length` of them for each entity, side by side. */
export interface NumberColumn<T extends NumberArray> {
  readonly type: TypedArrayType<T>;
  readonly initial: readonly number[];
}

/** A column of references, for what does not fit in numbers. */
export interface ReferenceColumn<T> {
  readonly initial: T;
}

export type Schema = Readonly<Record<string, NumberColumn<NumberArray> | ReferenceColumn<unknown>>>;

/** bitecs takes an object with either of these keys for a request to set some other component. */
export type ReservedColumns = { component?: never; data?: never };

export function numbers<T extends NumberArray>(
  type: TypedArrayType<T>,
  ...initial: number[]
): NumberColumn<T> {
  return { type, initial };
}

export function references<T>(): ReferenceColumn<T | undefined> {
  return { initial: undefined };
}

/** What every store has besides its own columns. */
export interface StoreBase {
  /** For each entity, the world's tick when its row last changed. */
  changed: Float64Array;
  /** The tick of the latest change to any row, which lets the schedule skip a system. */
  lastChanged: number;
  /** @internal */
  readonly schema: Schema;
}

/**
 * A component: columns indexed by entity id. A column is replaced when its store grows, so take it
 * from the store afresh after adding entities.
 */
export type Store<S extends Schema> = StoreBase & {
  -readonly [Name in keyof S]: S[Name] extends NumberColumn<infer T> ? T : S[Name]['initial'][];
};

export function createStore<S extends Schema>(schema: S, allocate: Allocate): Store<S> {
  const columns = Object.entries(schema).map(([name, column]) => [
    name,
    'type' in column ? allocate(column.type, 0) : [],
  ]);
  const changed = allocate(Float64Array, 0);
  return { ...Object.fromEntries(columns), changed, lastChanged: 0, schema };
}

const FIRST_CAPACITY = 64;

/** Gives an entity's row its initial values, growing the store to hold it. */
export function resetRow(store: StoreBase, entity: number, allocate: Allocate): void {
  if (entity >= store.changed.length) grow(store, Math.max(FIRST_CAPACITY, 2 * entity), allocate);
  const columns = store as unknown as Record<string, NumberArray & unknown[]>;
  for (const name in store.schema) {
    const column = store.schema[name];
    const values = columns[name];
    if ('type' in column) {
      const { initial } = column;
      for (let i = 0; i < initial.length; i++) values[entity * initial.length + i] = initial[i];
    } else {
      // An array with a wide gap would turn into a slow dictionary.
      while (values.length < entity) values.push(undefined);
      (values as unknown[])[entity] = column.initial;
    }
  }
}

function grow(store: StoreBase, capacity: number, allocate: Allocate): void {
  const columns = store as unknown as Record<string, NumberArray>;
  const widen = (name: string, width: number): void => {
    const wider = allocate(storageOf(columns[name]), capacity * width);
    wider.set(columns[name]);
    columns[name] = wider;
  };
  widen('changed', 1);
  for (const [name, column] of Object.entries(store.schema)) {
    if ('type' in column) widen(name, column.initial.length);
  }
}
