import { allocateLocal, type NumberArray, storageOf } from './array-types.ts';

const LEAST_CAPACITY = 16;

/** A typed array that grows as it is filled. */
export class Column<T extends NumberArray> {
  /** Holds the values, and then spare room. It is replaced when the column grows. */
  storage: T;
  length: number;

  constructor(values: T) {
    this.storage = values;
    this.length = values.length;
  }

  /** The values, without a copy. */
  get values(): T {
    return this.storage.subarray(0, this.length) as T;
  }

  push(value: number): void {
    if (this.length === this.storage.length) this.move(Math.max(2 * this.length, LEAST_CAPACITY));
    this.storage[this.length++] = value;
  }

  reserve(capacity: number): void {
    if (capacity > this.storage.length) this.move(capacity);
  }

  /** Moves the values to new storage, and leaves the old to whoever has a view of it. */
  move(capacity: number): void {
    const storage = allocateLocal(storageOf(this.storage), capacity);
    storage.set(this.values);
    this.storage = storage;
  }
}
