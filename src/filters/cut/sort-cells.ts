/** The first pass over the cells: which are kept whole, which are cut, and how much they give. */
import { ABOVE, BELOW, ON } from '../../cells/cut/cut-points.ts';
import type { CutMode } from '../../cells/cut/cut-shape.ts';
import { commonType, prefetchCells } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { firstPointOfCell, type Lattice } from '../../data/lattice.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { CELL_COUNTS, CELLS, FACE_IDS, FACES, IDS, measureCells } from '../output/cell-columns.ts';
import { CaseFinder, type CutInput } from './case-finder.ts';

/** A row of the tally: four counts for whole cells, four for pieces, and then single counts. */
export const WHOLE = 0;
export const PIECES = CELL_COUNTS;
export const CUT_CELLS = 2 * CELL_COUNTS;
export const EDGES = CUT_CELLS + 1;
export const CENTERS = CUT_CELLS + 2;
export const CENTER_IDS = CUT_CELLS + 3;
export const TALLY_WIDTH = CUT_CELLS + 4;

export interface SortArgs extends CutInput {
  /** In each shard's range: its whole cells from the front, and its cut cells from the back. */
  readonly picked: Int32Array;
  /** Receives a 1 for each input point that is kept. */
  readonly used: Uint8Array;
  readonly tally: Int32Array;
}

const DROP = 0;
const KEEP = 1;
const CUT = 2;

/** What becomes of a cell, by the sides of its points or-ed together. */
function fatesOf({ output, keepBelow }: CutMode): Uint8Array {
  const fates = new Uint8Array(16).fill(CUT);
  fates[0] = fates[BELOW] = fates[ABOVE] = DROP;
  if (output !== 'cells') return fates;
  fates[BELOW] = keepBelow ? KEEP : DROP;
  fates[ABOVE] = fates[ON] = fates[ABOVE | ON] = keepBelow ? DROP : KEEP;
  return fates;
}

/** The next free place at each end of a shard's range. */
interface Ends {
  front: number;
  back: number;
}

export const sortCells = defineKernel('sortCells', (args: SortArgs, start, end, shard) => {
  const { cells, picked, used, tally } = args;
  const { front, back } = cells.explicit
    ? pickerFor(cells.explicit, start, end)(args, cells.explicit, start, end)
    : pickImplicit(args, cells.implicit, start, end);
  const row = TALLY_WIDTH * shard;
  measureCells(cells, picked.subarray(start, front), used, tally, row + WHOLE);
  measurePieces(args, picked.subarray(back + 1, end), row);
});

/** Nearly every large mesh is of one type, at least shard by shard, and then needs no offsets. */
function pickerFor({ types }: Cells, start: number, end: number): typeof pickMixed {
  const type = commonType(types, start, end);
  if (type === CellType.Tetra) return pickTetrahedra;
  return type === CellType.Hexahedron ? pickHexahedra : pickMixed;
}

function pickTetrahedra(args: SortArgs, cells: Cells, start: number, end: number): Ends {
  const { sides, picked } = args;
  const ids = cells.connectivity;
  const fates = fatesOf(args.mode);
  let front = start;
  let back = end - 1;
  for (let cell = start, at = cells.offsets[start]; cell < end; cell++, at += 4) {
    const fate = fates[sidesOfFour(sides, ids, at)];
    if (fate !== DROP) picked[fate === KEEP ? front++ : back--] = cell;
  }
  return { front, back };
}

function pickHexahedra(args: SortArgs, cells: Cells, start: number, end: number): Ends {
  const { sides, picked } = args;
  const ids = cells.connectivity;
  const fates = fatesOf(args.mode);
  let front = start;
  let back = end - 1;
  for (let cell = start, at = cells.offsets[start]; cell < end; cell++, at += 8) {
    const fate = fates[sidesOfFour(sides, ids, at) | sidesOfFour(sides, ids, at + 4)];
    if (fate !== DROP) picked[fate === KEEP ? front++ : back--] = cell;
  }
  return { front, back };
}

const sidesOfFour = (sides: Uint8Array, ids: Int32Array, at: number): number =>
  sides[ids[at]] | sides[ids[at + 1]] | sides[ids[at + 2]] | sides[ids[at + 3]];

function pickMixed(args: SortArgs, cells: Cells, start: number, end: number): Ends {
  const { sides, picked } = args;
  const { types, offsets, connectivity: ids } = cells;
  const fates = fatesOf(args.mode);
  let front = start;
  let back = end - 1;
  for (let cell = start, at = offsets[start]; cell < end; cell++) {
    const stop = offsets[cell + 1];
    let seen = 0;
    for (; at + 4 <= stop; at += 4) seen |= sidesOfFour(sides, ids, at);
    for (; at < stop; at++) seen |= sides[ids[at]];
    const fate = fates[seen];
    if (fate === DROP || types[cell] === CellType.Empty) continue;
    picked[fate === KEEP ? front++ : back--] = cell;
  }
  return { front, back };
}

function pickImplicit(args: SortArgs, lattice: Lattice, start: number, end: number): Ends {
  const { sides, picked } = args;
  const { dimensions, cellDimensions } = lattice;
  const fates = fatesOf(args.mode);
  // Along a flat axis the step is zero, so a lower-dimensional cell reads some corners twice.
  const di = dimensions[0] > 1 ? 1 : 0;
  const dj = dimensions[1] > 1 ? dimensions[0] : 0;
  const dk = dimensions[2] > 1 ? dimensions[0] * dimensions[1] : 0;
  let front = start;
  let back = end - 1;
  for (let cell = start; cell < end; ) {
    const rowEnd = Math.min(end, cell + cellDimensions[0] - (cell % cellDimensions[0]));
    let p = firstPointOfCell(lattice, cell);
    let left = sides[p] | sides[p + dj] | sides[p + dk] | sides[p + dj + dk];
    for (; cell < rowEnd; cell++) {
      p += di;
      const right = sides[p] | sides[p + dj] | sides[p + dk] | sides[p + dj + dk];
      const fate = fates[left | right];
      left = right;
      if (fate !== DROP) picked[fate === KEEP ? front++ : back--] = cell;
    }
  }
  return { front, back };
}

function measurePieces(args: SortArgs, list: Int32Array, row: number): void {
  const { used, tally } = args;
  const finder = new CaseFinder(args);
  prefetchCells(args.cells, list);
  const counts = new Int32Array(TALLY_WIDTH);
  for (let i = 0; i < list.length; i++) {
    const found = finder.find(list[i]);
    if (found === undefined) continue;
    const { corners } = found;
    for (let k = 0; k < corners.length; k++) used[finder.ids[finder.start + corners[k]]] = 1;
    counts[PIECES + CELLS] += found.types.length;
    counts[PIECES + IDS] += found.connectivity.length;
    counts[PIECES + FACES] += found.faceCount;
    counts[PIECES + FACE_IDS] += found.faceIdCount;
    counts[EDGES] += found.edges.length >> 1;
    counts[CENTERS] += found.centers.length;
    counts[CENTER_IDS] += found.centerIdCount;
  }
  counts[CUT_CELLS] = list.length;
  tally.set(counts.subarray(PIECES), row + PIECES);
}
