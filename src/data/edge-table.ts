import { CellwrightError } from '../errors.ts';
import { Column } from './column.ts';
import { checkIndex, MOST_IDS } from './ids.ts';

const LEAST_SLOTS = 16;

/**
 * A set of edges between point ids, in which `a, b` and `b, a` are one edge. Edges get the ids
 * 0, 1, 2 and so on as they are inserted, and each holds one number of the caller's.
 */
export class EdgeTable implements Iterable<[low: number, high: number]> {
  readonly #ends = new Column(new Int32Array(0));
  readonly #values = new Column(new Float64Array(0));
  /** Open addressing, at most half full. A slot holds an edge's id plus one, or 0. */
  #slots: Int32Array;

  /** @param expected How many edges to make room for. The table grows past it. Default: 0. */
  constructor(expected = 0) {
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(Math.max(2 * expected, LEAST_SLOTS))));
    this.#ends.reserve(2 * expected);
    this.#values.reserve(expected);
  }

  get size(): number {
    return this.#values.length;
  }

  /** The lower and then the higher point id of each edge, to read before the table next changes. */
  get ends(): Int32Array {
    return this.#ends.values;
  }

  /** Adds an edge unless it is there, and returns its id. A new edge holds `value`. Default: NaN. */
  insert(a: number, b: number, value = NaN): number {
    const slot = this.#slotOf(a, b);
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    this.#ends.push(Math.min(a, b));
    this.#ends.push(Math.max(a, b));
    this.#values.push(value);
    this.#slots[slot] = this.size;
    if (2 * this.size > this.#slots.length) this.#grow();
    return this.size - 1;
  }

  /** The id of an edge, or -1. */
  find(a: number, b: number): number {
    return this.#slots[this.#slotOf(a, b)] - 1;
  }

  getValue(edge: number): number {
    checkIndex('edge', edge, this.size);
    return this.#values.storage[edge];
  }

  setValue(edge: number, value: number): void {
    checkIndex('edge', edge, this.size);
    this.#values.storage[edge] = value;
  }

  /**
   * The id of the one point on an edge, which the edge holds as its value. The first time,
   * `createPoint` makes the point and returns its id. It gets the lower end first, so that the
   * point is the same from whichever cell the edge is reached.
   */
  uniquePoint(a: number, b: number, createPoint: (low: number, high: number) => number): number {
    const edge = this.insert(a, b);
    if (Number.isNaN(this.#values.storage[edge])) {
      this.setValue(edge, createPoint(Math.min(a, b), Math.max(a, b)));
    }
    return this.#values.storage[edge];
  }

  /** Each edge, in the order of their ids. */
  *[Symbol.iterator](): Iterator<[low: number, high: number]> {
    for (let edge = 0; edge < this.size; edge++) {
      yield [this.#ends.storage[2 * edge], this.#ends.storage[2 * edge + 1]];
    }
  }

  /** Removes every edge, and keeps the room. */
  reset(): void {
    this.#ends.length = 0;
    this.#values.length = 0;
    this.#slots.fill(0);
  }

  /** The slot that holds an edge, or the free one where it belongs. */
  #slotOf(a: number, b: number): number {
    if ((a & MOST_IDS) !== a || (b & MOST_IDS) !== b) {
      throw new CellwrightError('bad-data', `An edge joins two point ids, not ${a} and ${b}`);
    }
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    const slots = this.#slots;
    const ends = this.#ends.storage;
    const mask = slots.length - 1;
    const mixed = Math.imul(Math.imul(low, 0x9e3779b1) ^ high, 0x85ebca6b);
    for (let slot = (mixed ^ (mixed >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const edge = slots[slot] - 1;
      if (edge < 0 || (ends[2 * edge] === low && ends[2 * edge + 1] === high)) return slot;
    }
  }

  #grow(): void {
    this.#slots = new Int32Array(2 * this.#slots.length);
    const ends = this.#ends.storage;
    for (let edge = 0; edge < this.size; edge++) {
      this.#slots[this.#slotOf(ends[2 * edge], ends[2 * edge + 1])] = edge + 1;
    }
  }
}
