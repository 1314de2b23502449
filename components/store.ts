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
  /** @internal The rows below this have been given their initial values. */
  prepared: number;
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
  return { ...Object.fromEntries(columns), changed, lastChanged: 0, schema, prepared: 0 };
}

const FIRST_CAPACITY = 64;
/** Setting rows one at a time would be most of the cost of a new actor. */
const PREPARED_AT_ONCE = 256;

/** Gives an entity's row its initial values, growing the store to hold it. */
export function resetRow(store: StoreBase, entity: number, allocate: Allocate): void {
  if (entity >= store.changed.length) grow(store, Math.max(FIRST_CAPACITY, 2 * entity), allocate);
  if (entity >= store.prepared) {
    const end = Math.min(entity + PREPARED_AT_ONCE, store.changed.length);
    fillRows(store, store.prepared, end);
    store.prepared = end;
  } else if (store.changed[entity] > 0) {
    fillRows(store, entity, entity + 1);
  }
}

function fillRows(store: StoreBase, start: number, end: number): void {
  const columns = store as unknown as Record<string, NumberArray & unknown[]>;
  for (const name in store.schema) {
    const column = store.schema[name];
    const values = columns[name];
    if ('type' in column) {
      const { length } = column.initial;
      for (let i = 0; i < length; i++) values[start * length + i] = column.initial[i];
      for (let done = 1; done < end - start; done *= 2) {
        const copied = Math.min(done, end - start - done);
        values.copyWithin((start + done) * length, start * length, (start + copied) * length);
      }
    } else {
      for (let row = start; row < end; row++) (values as unknown[])[row] = column.initial;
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
