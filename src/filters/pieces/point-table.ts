import type { FloatArray } from '../../data/array-types.ts';

const position = new Float64Array(3);
const words = new Int32Array(position.buffer);

/** Finds points of one array by their exact position. Open addressing, at most half full. */
export class PointTable {
  readonly #points: FloatArray;
  readonly #slots: Int32Array;

  constructor(points: FloatArray) {
    this.#points = points;
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(points.length / 1.5 + 2))).fill(-1);
  }

  /** Enters one of its own points, unless another is in the same place. */
  add(id: number): void {
    const slot = this.#slotOf(this.#points, id);
    if (this.#slots[slot] < 0) this.#slots[slot] = id;
  }

  /** The entered point that lies where point `id` of `points` does, or -1. */
  find(points: FloatArray, id: number): number {
    return this.#slots[this.#slotOf(points, id)];
  }

  #slotOf(points: FloatArray, id: number): number {
    // Adding zero turns -0 into 0.
    for (let axis = 0; axis < 3; axis++) position[axis] = points[3 * id + axis] + 0;
    let hash = 0;
    for (let i = 0; i < words.length; i++) {
      hash = Math.imul(hash ^ words[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const own = this.#points;
    const mask = this.#slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * this.#slots[slot];
      if (at < 0) return slot;
      if (own[at] === position[0] && own[at + 1] === position[1] && own[at + 2] === position[2]) {
        return slot;
      }
    }
  }
}
