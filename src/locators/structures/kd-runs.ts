/**
 * Points in k-d trees that take insertions. Each tree is a run of ids, ordered so that its middle
 * point divides the rest. Runs merge like the digits of a binary counter (Bentley and Saxe,
 * "Decomposable Searching Problems I", 1980), so no order of insertion unbalances them.
 */
import { Column } from '../../data/column.ts';

/** A search for the points within a squared distance `limit`, which a visit may lower. */
export interface PointQuery {
  readonly x: Float64Array;
  limit: number;
  visit(id: number, squaredDistance: number): void;
}

/** Runs this short are read through, and so are the points that came since the last merge. */
const LEAF_SIZE = 16;
const WIDTH_SAMPLES = 32;

export class KdRuns {
  readonly coords: Column<Float64Array>;
  /** The finite points, run after run. */
  readonly #ids = new Column<Int32Array>(new Int32Array(0));
  /** At the middle of each range, the axis that divides it. */
  readonly #axes = new Column<Uint8Array>(new Uint8Array(0));
  readonly #runEnds: number[] = [0];

  constructor(coords: Float64Array) {
    this.coords = new Column(coords);
    this.#ids.reserve(coords.length / 3);
    for (let id = 0; id < coords.length / 3; id++) {
      if (Number.isFinite(coords[3 * id] + coords[3 * id + 1] + coords[3 * id + 2])) this.#list(id);
    }
  }

  add(point: ArrayLike<number>): number {
    const id = this.coords.length / 3;
    for (let axis = 0; axis < 3; axis++) this.coords.push(point[axis]);
    this.#list(id);
    return id;
  }

  search(query: PointQuery): void {
    this.#merge();
    const ends = this.#runEnds;
    for (let run = 1; run < ends.length; run++) this.#search(query, ends[run - 1], ends[run]);
    this.#search(query, ends[ends.length - 1], this.#ids.length);
  }

  #list(id: number): void {
    this.#ids.push(id);
    this.#axes.push(0);
  }

  #merge(): void {
    const ends = this.#runEnds;
    const end = this.#ids.length;
    let last = ends.length - 1;
    if (end - ends[last] <= LEAF_SIZE) return;
    while (last > 0 && ends[last] - ends[last - 1] < 2 * (end - ends[last])) last--;
    ends.length = last + 1;
    this.#divide(ends[last], end);
    ends.push(end);
  }

  #divide(start: number, end: number): void {
    if (end - start <= LEAF_SIZE) return;
    const middle = (start + end) >>> 1;
    const axis = widestAxis(this.coords.storage, this.#ids.storage, start, end);
    select(this.coords.storage.subarray(axis), this.#ids.storage, middle, start, end - 1);
    this.#axes.storage[middle] = axis;
    this.#divide(start, middle);
    this.#divide(middle + 1, end);
  }

  #search(query: PointQuery, start: number, end: number): void {
    if (end - start <= LEAF_SIZE) {
      for (let at = start; at < end; at++) this.#offer(query, at);
      return;
    }
    const middle = (start + end) >>> 1;
    const axis = this.#axes.storage[middle];
    const gap = query.x[axis] - this.coords.storage[3 * this.#ids.storage[middle] + axis];
    if (gap < 0) this.#search(query, start, middle);
    else this.#search(query, middle + 1, end);
    if (gap * gap > query.limit) return;
    this.#offer(query, middle);
    if (gap < 0) this.#search(query, middle + 1, end);
    else this.#search(query, start, middle);
  }

  #offer(query: PointQuery, at: number): void {
    const id = this.#ids.storage[at];
    const coords = this.coords.storage;
    const x = coords[3 * id] - query.x[0];
    const y = coords[3 * id + 1] - query.x[1];
    const z = coords[3 * id + 2] - query.x[2];
    const squaredDistance = x * x + y * y + z * z;
    if (squaredDistance <= query.limit) query.visit(id, squaredDistance);
  }
}

function widestAxis(coords: Float64Array, ids: Int32Array, start: number, end: number): number {
  const stride = Math.ceil((end - start) / WIDTH_SAMPLES);
  let widest = 0;
  for (let axis = 0, most = 0; axis < 3; axis++) {
    let min = Infinity;
    let max = -Infinity;
    for (let at = start; at < end; at += stride) {
      min = Math.min(min, coords[3 * ids[at] + axis]);
      max = Math.max(max, coords[3 * ids[at] + axis]);
    }
    if (max - min <= most) continue;
    most = max - min;
    widest = axis;
  }
  return widest;
}

/** Hoare's selection: no id before `place` has a greater value, and none after it a lesser. */
function select(
  values: Float64Array,
  ids: Int32Array,
  place: number,
  first: number,
  last: number,
): void {
  for (let low = first, high = last, turn = 1; low < high; turn++) {
    // Pivots that follow no pattern keep ordered input from taking quadratic time.
    const chosen = low + ((Math.imul(turn + low, 0x9e3779b1) >>> 1) % (high - low + 1));
    const pivot = values[3 * ids[chosen]];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[3 * ids[i]] < pivot) i++;
      while (values[3 * ids[j]] > pivot) j--;
      if (i > j) break;
      const id = ids[i];
      ids[i++] = ids[j];
      ids[j--] = id;
    }
    if (place <= j) high = j;
    else if (place >= i) low = i;
    else return;
  }
}
