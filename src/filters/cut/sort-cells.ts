/** The first pass over the cells: which are kept whole, which are cut, and how much they give. */
import { CellCursor } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { CELL_COUNTS, CELLS, FACE_IDS, FACES, IDS } from '../output/cell-columns.ts';
import { measureCells } from '../output/copy-cells.ts';
import { CaseFinder } from './case-finder.ts';
import { caseId, hexahedronCaseId, regularCaseId, tetraCaseId } from './case-ids.ts';
import { cellCountIn, cornerCountIn, edgeCountIn, idCountIn, RECORDS } from './packed-cases.ts';
import { type PickArgs, pickCells } from './pick-cells.ts';

/** A row of the tally: four counts for whole cells, four for pieces, and then single counts. */
export const WHOLE = 0;
export const PIECES = CELL_COUNTS;
export const CUT_CELLS = 2 * CELL_COUNTS;
export const EDGES = CUT_CELLS + 1;
export const CENTERS = CUT_CELLS + 2;
export const CENTER_IDS = CUT_CELLS + 3;
export const TALLY_WIDTH = CUT_CELLS + 4;

interface SortArgs extends PickArgs {
  /** Receives a 1 for each input point that is kept. */
  readonly used: Uint8Array;
  readonly tally: Int32Array;
}

/** Apart from the tally, whose rows share cache lines with those of other threads. */
const counts = new Int32Array(32);

export const sortCells = defineKernel('sortCells', (args: SortArgs, start, end, shard) => {
  const { cells, sides, picked, caseIds, idStarts, used, tally } = args;
  const { wholeCount, cutCount, type } = pickCells(args, start, end);
  const first = start + wholeCount;
  const stop = first + cutCount;
  counts.fill(0);
  counts[CUT_CELLS] = cutCount;
  if (wholeCount > 0) measureCells(cells, picked.subarray(start, first), used, counts, WHOLE);

  const ids = cells.explicit?.connectivity;
  const at = cells.explicit?.offsets[start] ?? 0;
  if (ids && type === CellType.Tetra) {
    findStarts(picked, idStarts, first, stop, at - 4 * start, 4);
    nameTetrahedra(sides, ids, idStarts, caseIds, first, stop);
  } else if (ids && type === CellType.Hexahedron) {
    findStarts(picked, idStarts, first, stop, at - 8 * start, 8);
    nameHexahedra(sides, ids, idStarts, caseIds, first, stop);
  } else nameAny(args, first, stop);

  const finder = new CaseFinder(args);
  for (let i = first; i < stop; i++) {
    if (ids) i = measurePacked(finder.places, caseIds, ids, idStarts, used, i, stop);
    if (i < stop) measureOne(finder, picked[i], caseIds[i], used);
  }
  tally.set(counts.subarray(0, TALLY_WIDTH), TALLY_WIDTH * shard);
});

function findStarts(
  picked: Int32Array,
  idStarts: Int32Array,
  first: number,
  stop: number,
  base: number,
  size: number,
): void {
  for (let i = first; i < stop; i++) idStarts[i] = base + size * picked[i];
}

function nameTetrahedra(
  sides: Uint8Array,
  ids: Int32Array,
  idStarts: Int32Array,
  caseIds: Int32Array,
  first: number,
  stop: number,
): void {
  for (let i = first; i < stop; i++) caseIds[i] = tetraCaseId(sides, ids, idStarts[i]);
}

function nameHexahedra(
  sides: Uint8Array,
  ids: Int32Array,
  idStarts: Int32Array,
  caseIds: Int32Array,
  first: number,
  stop: number,
): void {
  for (let i = first; i < stop; i++) caseIds[i] = hexahedronCaseId(sides, ids, idStarts[i]);
}

function nameAny(args: PickArgs, first: number, stop: number): void {
  const { cells, sides, picked, caseIds, idStarts } = args;
  const cursor = new CellCursor(cells);
  const name = cells.explicit ? caseId : regularCaseId;
  for (let i = first; i < stop; i++) {
    const { type, ids, start } = cursor.moveTo(picked[i]);
    idStarts[i] = start;
    caseIds[i] = name(type, sides, ids, start);
  }
}

/** Goes on for as long as the cases are packed, and returns where it stopped. */
function measurePacked(
  places: Int32Array,
  caseIds: Int32Array,
  ids: Int32Array,
  idStarts: Int32Array,
  used: Uint8Array,
  i: number,
  stop: number,
): number {
  for (; i < stop && caseIds[i] >= 0; i++) {
    const place = places[caseIds[i]];
    if (place === 0) break;
    const header = RECORDS[place];
    for (let k = cornerCountIn(header); k > 0; k--) used[ids[idStarts[i] + RECORDS[place + k]]] = 1;
    counts[PIECES + CELLS] += cellCountIn(header);
    counts[PIECES + IDS] += idCountIn(header);
    counts[EDGES] += edgeCountIn(header);
  }
  return i;
}

function measureOne(finder: CaseFinder, cell: number, id: number, used: Uint8Array): void {
  const found = finder.find(cell, id);
  if (found === undefined) return;
  const { corners } = found;
  for (let k = 0; k < corners.length; k++) used[finder.ids[finder.start + corners[k]]] = 1;
  counts[PIECES + CELLS] += found.types.length;
  counts[PIECES + IDS] += found.connectivity.length;
  counts[EDGES] += found.edges.length >> 1;
  counts[PIECES + FACES] += found.faceCount;
  counts[PIECES + FACE_IDS] += found.faceIdCount;
  counts[CENTERS] += found.centers.length;
  counts[CENTER_IDS] += found.centerIdCount;
}
