/** The one loop over all cells, which parts them into the dropped, the whole and the cut. */
import type { CutMode } from '../../cells/cut/cut-case.ts';
import { ABOVE, BELOW, ON } from '../../cells/cut/cut-points.ts';
import { commonType } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { firstPointOfCell, type Lattice } from '../../data/lattice.ts';
import { SHARD_SIZE } from '../../parallel/executor.ts';
import type { CutInput } from './case-finder.ts';
import { atLeast, RUN_LENGTH, type Slabs } from './slabs.ts';

export interface PickArgs extends CutInput {
  readonly slabs: Slabs | undefined;
  /** In each shard's range: its whole cells, and after them its cut cells. */
  readonly picked: Int32Array;
  /** Beside each cut cell, the id of its case, and where its point ids start in the connectivity. */
  readonly caseIds: Int32Array;
  readonly idStarts: Int32Array;
}

export interface Picks {
  readonly wholeCount: number;
  readonly cutCount: number;
  /** The type of all the cut cells, or -1 if that is not known. */
  readonly type: number;
}

/** Sets of fates. Bit `s` stands for a cell whose points' sides, or-ed together, are `s`. */
const UNCUT = (1 << 0) | (1 << BELOW) | (1 << ABOVE);
const AT_OR_ABOVE = (1 << ABOVE) | (1 << ON) | (1 << (ABOVE | ON));

function fatesOf({ output, keep }: CutMode): { whole: number; wanted: number } {
  if (output !== 'cells') return { whole: 0, wanted: ~UNCUT };
  const whole = (keep === 'above' ? 0 : 1 << BELOW) | (keep === 'below' ? 0 : AT_OR_ABOVE);
  return { whole, wanted: whole | ~(UNCUT | AT_OR_ABOVE) };
}

/** The shard's wanted cells: each one's place in the shard, and in four more bits its sides. */
const found = new Int32Array(SHARD_SIZE);

export function pickCells(args: PickArgs, start: number, end: number): Picks {
  const { cells, sides, slabs, picked } = args;
  const { whole, wanted } = fatesOf(args.mode);
  const { explicit, implicit } = cells;
  const count = end - start;
  if (!explicit)
    return part(picked, start, pickImplicit(sides, wanted, implicit, start, end), whole, -1);
  // Nearly every large mesh is of one type, at least shard by shard, and then needs no offsets.
  const { types, offsets, connectivity } = explicit;
  const type = commonType(types, start, end);
  let picks: number;
  if (slabs) {
    const near = findNear(slabs, start, end);
    const size = type === CellType.Tetra ? 4 : type === CellType.Hexahedron ? 8 : 0;
    picks = size
      ? pickNearOfSize(sides, wanted, connectivity, offsets[start], size, near)
      : pickNear(sides, wanted, explicit, start, near);
  } else if (type === CellType.Tetra)
    picks = pickTetrahedra(sides, wanted, connectivity, offsets[start], count);
  else if (type === CellType.Hexahedron)
    picks = pickHexahedra(sides, wanted, connectivity, offsets[start], count);
  else picks = pickMixed(sides, wanted, explicit, start, count);
  return part(picked, start, picks, whole, type);
}

/** Lists the cells that were found, with the whole ones first. */
function part(
  picked: Int32Array,
  start: number,
  count: number,
  whole: number,
  type: number,
): Picks {
  let wholeCount = 0;
  let cutCount = 0;
  for (let i = 0; i < count; i++) {
    const cell = start + (found[i] >> 4);
    if ((whole >> (found[i] & 15)) & 1) picked[start + wholeCount++] = cell;
    else found[cutCount++] = cell;
  }
  picked.set(found.subarray(0, cutCount), start + wholeCount);
  return { wholeCount, cutCount, type };
}

function sidesOfFour(sides: Uint8Array, ids: Int32Array, at: number): number {
  // The `| 0` spares each sum a check for overflow.
  return (
    sides[ids[at]] | sides[ids[(at + 1) | 0]] | sides[ids[(at + 2) | 0]] | sides[ids[(at + 3) | 0]]
  );
}

function pickTetrahedra(
  sides: Uint8Array,
  wanted: number,
  ids: Int32Array,
  at: number,
  count: number,
): number {
  let picks = 0;
  for (let i = 0; i < count; i++) {
    const seen = sidesOfFour(sides, ids, (at + (i << 2)) | 0);
    if ((wanted >> seen) & 1) found[picks++] = (i << 4) | seen;
  }
  return picks;
}

function pickHexahedra(
  sides: Uint8Array,
  wanted: number,
  ids: Int32Array,
  at: number,
  count: number,
): number {
  let picks = 0;
  for (let i = 0; i < count; i++) {
    const first = (at + (i << 3)) | 0;
    const seen = sidesOfFour(sides, ids, first) | sidesOfFour(sides, ids, (first + 4) | 0);
    if ((wanted >> seen) & 1) found[picks++] = (i << 4) | seen;
  }
  return picks;
}

function sidesOfRange(sides: Uint8Array, ids: Int32Array, at: number, stop: number): number {
  let seen = 0;
  for (; at + 4 <= stop; at += 4) seen |= sidesOfFour(sides, ids, at);
  for (; at < stop; at++) seen |= sides[ids[at]];
  return seen;
}

function pickMixed(
  sides: Uint8Array,
  wanted: number,
  { types, offsets, connectivity }: Cells,
  start: number,
  count: number,
): number {
  let picks = 0;
  for (let i = 0, cell = start; i < count; i++, cell++) {
    const seen = sidesOfRange(sides, connectivity, offsets[cell], offsets[cell + 1]);
    if ((wanted >> seen) & 1 && types[cell] !== CellType.Empty) found[picks++] = (i << 4) | seen;
  }
  return picks;
}

/** Puts the places of the cells that reach the level's slabs in `found`, and returns how many. */
function findNear(slabs: Slabs, start: number, end: number): number {
  const { lows, highs, ofRuns, first, last } = slabs;
  let count = 0;
  for (let from = start; from < end; from += RUN_LENGTH) {
    const run = 2 * ((from / RUN_LENGTH) | 0);
    if (ofRuns[run] > last || ofRuns[run + 1] < first) continue;
    const to = Math.min(from + RUN_LENGTH, end);
    for (let word = from >> 2, stop = (to + 3) >> 2; word < stop; word++) {
      let near = atLeast(highs[word], first) & ~atLeast(lows[word], last + 1);
      for (; near !== 0; near &= (near - 1) | 0) {
        const cell = 4 * word + ((31 - Math.clz32(near & ~((near - 1) | 0))) >> 3);
        if (cell < end) found[count++] = cell - start;
      }
    }
  }
  return count;
}

/** For cells of four or eight points each. */
function pickNearOfSize(
  sides: Uint8Array,
  wanted: number,
  ids: Int32Array,
  at: number,
  size: number,
  nearCount: number,
): number {
  let picks = 0;
  for (let i = 0; i < nearCount; i++) {
    const first = at + size * found[i];
    const seen =
      sidesOfFour(sides, ids, first) | (size > 4 ? sidesOfFour(sides, ids, first + 4) : 0);
    found[picks] = (found[i] << 4) | seen;
    picks += (wanted >> seen) & 1;
  }
  return picks;
}

function pickNear(
  sides: Uint8Array,
  wanted: number,
  { types, offsets, connectivity }: Cells,
  start: number,
  nearCount: number,
): number {
  let picks = 0;
  for (let i = 0; i < nearCount; i++) {
    const cell = start + found[i];
    const seen = sidesOfRange(sides, connectivity, offsets[cell], offsets[cell + 1]);
    found[picks] = (found[i] << 4) | seen;
    picks += (wanted >> seen) & Number(types[cell] !== CellType.Empty);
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
