import { type Allocate, allocateLocal } from './array-types.ts';
import { CellCursor, type CellSource } from './cell-source.ts';
import { CellType } from './cell-type.ts';

/**
 * The cells that use each point. Those of point `p` are `cells[offsets[p]]` up to
 * `cells[offsets[p + 1]]`, in rising order. A cell that repeats a point is listed once, and an
 * empty cell never.
 */
export interface Links {
  readonly offsets: Int32Array;
  readonly cells: Int32Array;
}

export function buildLinks(
  cells: CellSource,
  pointCount: number,
  allocate: Allocate = allocateLocal,
): Links {
  const cursor = new CellCursor(cells);
  const cellCount = cells.explicit ? cells.explicit.types.length : cells.implicit.cellCount;
  const offsets = allocate(Int32Array, pointCount + 1);
  offsets.fill(0);
  countUses(cursor, cellCount, offsets, new Int32Array(pointCount));
  for (let point = 0; point < pointCount; point++) offsets[point + 1] += offsets[point];
  const users = allocate(Int32Array, offsets[pointCount]);
  listUses(cursor, cellCount, offsets, offsets.slice(), users);
  return { offsets, cells: users };
}

/** @param seenBy For each point, one more than the last cell that used it. */
function countUses(
  cursor: CellCursor,
  cellCount: number,
  offsets: Int32Array,
  seenBy: Int32Array,
): void {
  for (let cell = 0; cell < cellCount; cell++) {
    const { ids, start, size, type } = cursor.moveTo(cell);
    if (type === CellType.Empty) continue;
    for (let i = start; i < start + size; i++) {
      const point = ids[i];
      if (seenBy[point] === cell + 1) continue;
      seenBy[point] = cell + 1;
      offsets[point + 1]++;
    }
  }
}

function listUses(
  cursor: CellCursor,
  cellCount: number,
  offsets: Int32Array,
  next: Int32Array,
  users: Int32Array,
): void {
  for (let cell = 0; cell < cellCount; cell++) {
    const { ids, start, size, type } = cursor.moveTo(cell);
    if (type === CellType.Empty) continue;
    for (let i = start; i < start + size; i++) {
      const point = ids[i];
      const at = next[point];
      if (at > offsets[point] && users[at - 1] === cell) continue;
      users[at] = cell;
      next[point] = at + 1;
    }
  }
}

/** The cells other than `except` that use every one of the points, in rising order. */
export function cellsUsingAll(links: Links, points: ArrayLike<number>, except = -1): number[] {
  const { offsets, cells } = links;
  const found: number[] = [];
  if (points.length === 0) return found;
  for (let i = offsets[points[0]]; i < offsets[points[0] + 1]; i++) {
    let shared = cells[i] !== except;
    for (let k = 1; shared && k < points.length; k++)
      shared = usesPoint(links, cells[i], points[k]);
    if (shared) found.push(cells[i]);
  }
  return found;
}

function usesPoint({ offsets, cells }: Links, cell: number, point: number): boolean {
  let low = offsets[point];
  let high = offsets[point + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (cells[middle] === cell) return true;
    if (cells[middle] < cell) low = middle + 1;
    else high = middle;
  }
  return false;
}
