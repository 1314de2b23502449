/** What copy-cells.ts does for any cells, for a shard whose cells all have four points or all eight. */
import type { Cells } from '../../data/cells.ts';
import { CELLS, type CellColumns, IDS } from '../output/cell-columns.ts';

/** Where the ids of cell 0 would start, if all cells before the listed ones were of their size. */
function baseOf({ offsets }: Cells, size: number, list: Int32Array): number {
  return offsets[list[0]] - size * list[0];
}

export function measureSolids(
  cells: Cells,
  size: number,
  list: Int32Array,
  used: Uint8Array,
  counts: Int32Array,
): void {
  const ids = cells.connectivity;
  const base = baseOf(cells, size, list);
  counts[CELLS] = list.length;
  counts[IDS] = size * list.length;
  for (let i = 0; i < list.length; i++) {
    const at = base + size * list[i];
    markFour(used, ids, at);
    if (size > 4) markFour(used, ids, at + 4);
  }
}

function markFour(used: Uint8Array, ids: Int32Array, at: number): void {
  // The `| 0` spares each sum a check for overflow.
  used[ids[at]] = 1;
  used[ids[(at + 1) | 0]] = 1;
  used[ids[(at + 2) | 0]] = 1;
  used[ids[(at + 3) | 0]] = 1;
}

/** For an output without polyhedra. */
export function copySolids(
  cells: Cells,
  size: number,
  list: Int32Array,
  pointMap: Int32Array,
  out: CellColumns,
  starts: ArrayLike<number>,
): void {
  const ids = cells.connectivity;
  const { types, offsets, connectivity } = out.cells;
  const base = baseOf(cells, size, list);
  const first = starts[CELLS];
  out.sourceCellIds.set(list, first);
  types.fill(cells.types[list[0]], first, first + list.length);
  for (let i = 0, to = starts[IDS]; i < list.length; i++) {
    const at = base + size * list[i];
    mapFour(pointMap, ids, at, connectivity, to);
    if (size > 4) mapFour(pointMap, ids, at + 4, connectivity, to + 4);
    to += size;
    offsets[first + i + 1] = to;
  }
}

function mapFour(map: Int32Array, ids: Int32Array, at: number, out: Int32Array, to: number): void {
  out[to] = map[ids[at]];
  out[(to + 1) | 0] = map[ids[(at + 1) | 0]];
  out[(to + 2) | 0] = map[ids[(at + 2) | 0]];
  out[(to + 3) | 0] = map[ids[(at + 3) | 0]];
}
