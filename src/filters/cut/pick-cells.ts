/** The one loop over all cells, which parts them into the dropped, the whole and the cut. */
import type { CutMode } from '../../cells/cut/cut-case.ts';
import { ABOVE, BELOW, ON } from '../../cells/cut/cut-points.ts';
import { CellCursor, commonType } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { firstPointOfCell, type Lattice } from '../../data/lattice.ts';
import type { CutInput } from './case-finder.ts';
import { caseId, regularCaseId, tetraCaseId } from './case-ids.ts';

export interface PickArgs extends CutInput {
  /** In each shard's range: its whole cells from the front, and its cut cells from the back. */
  readonly picked: Int32Array;
  /** Beside each cut cell, the id of its case. */
  readonly caseIds: Int32Array;
}

const DROP = 0;
const KEEP = 1;
const CUT = 2;

/** What becomes of a cell, by the sides of its points or-ed together. */
function fatesOf({ output, keep }: CutMode): Uint8Array {
  const fates = new Uint8Array(16).fill(CUT);
  fates[0] = fates[BELOW] = fates[ABOVE] = DROP;
  if (output !== 'cells') return fates;
  fates[BELOW] = keep === 'above' ? DROP : KEEP;
  fates[ABOVE] = fates[ON] = fates[ABOVE | ON] = keep === 'below' ? DROP : KEEP;
  return fates;
}

/** One shard's picks. Its fixed shape keeps the loops below optimised from one run to the next. */
interface Picks {
  readonly sides: Uint8Array;
  readonly fates: Uint8Array;
  readonly picked: Int32Array;
  readonly caseIds: Int32Array;
  /** The next free place at each end of the shard's range. */
  front: number;
  back: number;
}

export function pickCells(args: PickArgs, start: number, end: number): Picks {
  const { cells, sides, picked, caseIds, mode } = args;
  const picks = { sides, fates: fatesOf(mode), picked, caseIds, front: start, back: end - 1 };
  if (!cells.explicit) {
    pickImplicit(picks, cells.implicit, new CellCursor(cells), start, end);
    return picks;
  }
  // Nearly every large mesh is of one type, at least shard by shard, and then needs no offsets.
  const { types, offsets, connectivity } = cells.explicit;
  const type = commonType(types, start, end);
  if (type === CellType.Tetra) pickTetrahedra(picks, connectivity, offsets[start], start, end);
  else if (type === CellType.Hexahedron)
    pickHexahedra(picks, connectivity, offsets[start], start, end);
  else pickMixed(picks, cells.explicit, start, end);
  return picks;
}

function pickTetrahedra(
  picks: Picks,
  ids: Int32Array,
  at: number,
  start: number,
  end: number,
): void {
  const { sides, fates, picked, caseIds } = picks;
  for (let cell = start; cell < end; cell++, at += 4) {
    const a = ids[at];
    const b = ids[at + 1];
    const c = ids[at + 2];
    const d = ids[at + 3];
    const fate = fates[sides[a] | sides[b] | sides[c] | sides[d]];
    if (fate === DROP) continue;
    if (fate === CUT) caseIds[picks.back] = tetraCaseId(sides, a, b, c, d);
    picked[fate === KEEP ? picks.front++ : picks.back--] = cell;
  }
}

function sidesOfFour(sides: Uint8Array, ids: Int32Array, at: number): number {
  return sides[ids[at]] | sides[ids[at + 1]] | sides[ids[at + 2]] | sides[ids[at + 3]];
}

function pickHexahedra(
  picks: Picks,
  ids: Int32Array,
  at: number,
  start: number,
  end: number,
): void {
  const { sides, fates, picked, caseIds } = picks;
  for (let cell = start; cell < end; cell++, at += 8) {
    const fate = fates[sidesOfFour(sides, ids, at) | sidesOfFour(sides, ids, at + 4)];
    if (fate === DROP) continue;
    if (fate === CUT) caseIds[picks.back] = caseId(CellType.Hexahedron, sides, ids, at);
    picked[fate === KEEP ? picks.front++ : picks.back--] = cell;
  }
}

function pickMixed(picks: Picks, cells: Cells, start: number, end: number): void {
  const { sides, fates, picked, caseIds } = picks;
  const { types, offsets, connectivity: ids } = cells;
  for (let cell = start, at = offsets[start]; cell < end; cell++) {
    const stop = offsets[cell + 1];
    let seen = 0;
    for (; at + 4 <= stop; at += 4) seen |= sidesOfFour(sides, ids, at);
    for (; at < stop; at++) seen |= sides[ids[at]];
    const fate = fates[seen];
    if (fate === DROP || types[cell] === CellType.Empty) continue;
    if (fate === CUT) caseIds[picks.back] = caseId(types[cell], sides, ids, offsets[cell]);
    picked[fate === KEEP ? picks.front++ : picks.back--] = cell;
  }
}

function pickImplicit(
  picks: Picks,
  lattice: Lattice,
  cursor: CellCursor,
  start: number,
  end: number,
): void {
  const { sides, fates, picked, caseIds } = picks;
  const { dimensions, cellDimensions, cellType } = lattice;
  // Along a flat axis the step is zero, so a lower-dimensional cell reads some corners twice.
  const di = dimensions[0] > 1 ? 1 : 0;
  const dj = dimensions[1] > 1 ? dimensions[0] : 0;
  const dk = dimensions[2] > 1 ? dimensions[0] * dimensions[1] : 0;
  for (let cell = start; cell < end; ) {
    const rowEnd = Math.min(end, cell + cellDimensions[0] - (cell % cellDimensions[0]));
    let p = firstPointOfCell(lattice, cell);
    let left = sides[p] | sides[p + dj] | sides[p + dk] | sides[p + dj + dk];
    for (; cell < rowEnd; cell++) {
      p += di;
      const right = sides[p] | sides[p + dj] | sides[p + dk] | sides[p + dj + dk];
      const fate = fates[left | right];
      left = right;
      if (fate === DROP) continue;
      if (fate === CUT)
        caseIds[picks.back] = regularCaseId(cellType, sides, cursor.moveTo(cell).ids, 0);
      picked[fate === KEEP ? picks.front++ : picks.back--] = cell;
    }
  }
}
