/** The loop over cells of any kind, which picks them and names the cases of those that are cut. */
import { CellCursor } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { firstPointOfCell, type Lattice } from '../../data/lattice.ts';
import { SHARD_SIZE } from '../../parallel/executor.ts';
import { caseId, regularCaseId } from './case-ids.ts';
import { EVERY_PLACE, fatesOf, type PickArgs, type Picks } from './picks.ts';

/** The shard's wanted cells: each one's place in the shard, and in four more bits its sides. */
const found = new Int32Array(SHARD_SIZE);

/** @param near The places in the shard of the only cells that may be wanted. Default: all. */
export function pickCells(
  args: PickArgs,
  start: number,
  end: number,
  near: Int32Array = EVERY_PLACE.subarray(0, end - start),
): Picks {
  const { cells, sides, picked } = args;
  const { whole, wanted } = fatesOf(args.mode);
  const count = cells.explicit
    ? pickListed(sides, wanted, cells.explicit, start, near)
    : pickImplicit(sides, wanted, cells.implicit, start, end);
  const wholeCount = part(picked, start, count, whole);
  nameCases(args, start + wholeCount, start + count);
  return { wholeCount, cutCount: count - wholeCount, size: 0 };
}

/** Lists the cells that were found, with the whole ones first, and returns how many those are. */
function part(picked: Int32Array, start: number, count: number, whole: number): number {
  let wholeCount = 0;
  let cutCount = 0;
  for (let i = 0; i < count; i++) {
    const cell = start + (found[i] >> 4);
    if ((whole >> (found[i] & 15)) & 1) picked[start + wholeCount++] = cell;
    else found[cutCount++] = cell;
  }
  picked.set(found.subarray(0, cutCount), start + wholeCount);
  return wholeCount;
}

function nameCases({ cells, sides, picked, caseIds }: PickArgs, first: number, stop: number): void {
  const cursor = new CellCursor(cells);
  const name = cells.explicit ? caseId : regularCaseId;
  for (let i = first; i < stop; i++) {
    const { type, ids, start } = cursor.moveTo(picked[i]);
    caseIds[i] = name(type, sides, ids, start);
  }
}

function sidesOfFour(sides: Uint8Array, ids: Int32Array, at: number): number {
  // The `| 0` spares each sum a check for overflow.
  return (
    sides[ids[at]] | sides[ids[(at + 1) | 0]] | sides[ids[(at + 2) | 0]] | sides[ids[(at + 3) | 0]]
  );
}

function sidesOfRange(sides: Uint8Array, ids: Int32Array, at: number, stop: number): number {
  let seen = 0;
  for (; at + 4 <= stop; at += 4) seen |= sidesOfFour(sides, ids, at);
  for (; at < stop; at++) seen |= sides[ids[at]];
  return seen;
}

function pickListed(
  sides: Uint8Array,
  wanted: number,
  { types, offsets, connectivity }: Cells,
  start: number,
  places: Int32Array,
): number {
  let picks = 0;
  for (let i = 0; i < places.length; i++) {
    const cell = start + places[i];
    const seen = sidesOfRange(sides, connectivity, offsets[cell], offsets[cell + 1]);
    if ((wanted >> seen) & 1 && types[cell] !== CellType.Empty) {
      found[picks++] = (places[i] << 4) | seen;
    }
  }
  return picks;
}

function pickImplicit(
  sides: Uint8Array,
  wanted: number,
  lattice: Lattice,
  start: number,
  end: number,
): number {
  const { dimensions, cellDimensions } = lattice;
  // Along a flat axis the step is zero, so a lower-dimensional cell reads some corners twice.
  const di = dimensions[0] > 1 ? 1 : 0;
  const dj = dimensions[1] > 1 ? dimensions[0] : 0;
  const dk = dimensions[2] > 1 ? dimensions[0] * dimensions[1] : 0;
  let picks = 0;
  for (let cell = start; cell < end; ) {
    const rowEnd = Math.min(end, cell + cellDimensions[0] - (cell % cellDimensions[0]));
    let p = firstPointOfCell(lattice, cell);
    let left = sides[p] | sides[p + dj] | sides[p + dk] | sides[p + dj + dk];
    for (; cell < rowEnd; cell++) {
      p += di;
      const right = sides[p] | sides[p + dj] | sides[p + dk] | sides[p + dj + dk];
      if ((wanted >> (left | right)) & 1) found[picks++] = ((cell - start) << 4) | left | right;
      left = right;
    }
  }
  return picks;
}
