/** What every structure offers the queries. */
import type { Numbers } from '../../cells/vectors.ts';

/** A search from the best boxes to the worst, which ends where they rank above `limit`. */
export interface Query {
  /** A visit may lower it. */
  limit: number;
  /** No more than the rank of any cell in the box, such as its distance. NaN passes it over. */
  rank(box: Float64Array): number;
  visit(cell: number): void;
}

export interface Index {
  /** Adds each cell that reaches into a small box, once, and some that are merely near. */
  collect(box: Float64Array, found: CellList): void;
  /** Visits each cell whose bounds rank within the limit, once, and some others. */
  search(query: Query): void;
  /** Calls back with each box of a level that holds cells. */
  eachBox(level: number, take: (box: Float64Array) => void): void;
}

/** Below this, sorting by insertion beats a call to the built-in sort. */
const SHORT_LIST = 32;

export class CellList {
  ids: Int32Array = new Int32Array(64);
  length = 0;

  add(cell: number): void {
    if (this.length === this.ids.length) {
      const longer = new Int32Array(2 * this.length);
      longer.set(this.ids);
      this.ids = longer;
    }
    this.ids[this.length++] = cell;
  }

  sort(): void {
    const { ids, length } = this;
    if (length > SHORT_LIST) ids.subarray(0, length).sort();
    for (let i = 1; i < length; i++) {
      const cell = ids[i];
      let at = i;
      for (; at > 0 && ids[at - 1] > cell; at--) ids[at] = ids[at - 1];
      ids[at] = cell;
    }
  }
}

/** Boxes in rows and layers. A range is the first and the last index along each axis. */
export interface BoxLattice {
  boxOfRange(range: Int32Array, box: Float64Array): void;
  visitAt(i: number, j: number, k: number, query: Query): void;
}

/** Searches a lattice as if it were a tree, by halving its longest side again and again. */
export function searchLattice(lattice: BoxLattice, counts: Numbers, query: Query): void {
  const range = Int32Array.of(0, counts[0] - 1, 0, counts[1] - 1, 0, counts[2] - 1);
  const box = new Float64Array(6);
  const rankPart = (at: number, first: number, last: number): number => {
    range[at] = first;
    range[at + 1] = last;
    lattice.boxOfRange(range, box);
    return query.rank(box);
  };
  const descend = (): void => {
    let at = range[3] - range[2] > range[1] - range[0] ? 2 : 0;
    if (range[5] - range[4] > range[at + 1] - range[at]) at = 4;
    const first = range[at];
    const last = range[at + 1];
    if (first === last) {
      lattice.visitAt(range[0], range[2], range[4], query);
      return;
    }
    const middle = (first + last) >>> 1;
    const lower = rankPart(at, first, middle);
    const upper = rankPart(at, middle + 1, last);
    for (let turn = 0, isUpper = upper < lower; turn < 2; turn++, isUpper = !isUpper) {
      range[at] = isUpper ? middle + 1 : first;
      range[at + 1] = isUpper ? last : middle;
      if ((isUpper ? upper : lower) <= query.limit) descend();
    }
    range[at] = first;
    range[at + 1] = last;
  };
  if (rankPart(0, 0, counts[0] - 1) <= query.limit) descend();
}

/** How many times the longest side must be halved to leave single boxes. */
export function levelOfLattice(counts: Numbers): number {
  return 32 - Math.clz32(Math.max(counts[0], counts[1], counts[2], 1) - 1);
}

/** Calls back with the ranges that tile a lattice, `side` boxes along each axis at a time. */
export function eachRange(counts: Numbers, side: number, take: (range: Int32Array) => void): void {
  const range = new Int32Array(6);
  const tile = (axis: number): void => {
    for (let first = 0; first < counts[axis]; first += side) {
      range[2 * axis] = first;
      range[2 * axis + 1] = Math.min(first + side, counts[axis]) - 1;
      if (axis === 0) take(range);
      else tile(axis - 1);
    }
  };
  tile(2);
}
