/** The first pass over the cells: which are kept whole, which are cut, and how much they give. */
import { CellCursor } from '../../data/cell-source.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { CELL_COUNTS, CELLS, FACE_IDS, FACES, IDS } from '../output/cell-columns.ts';
import { measureCells } from '../output/copy-cells.ts';
import { CaseFinder } from './case-finder.ts';
import { cellCountIn, cornerCountIn, edgeCountIn, idCountIn, RECORDS } from './packed-cases.ts';
import { pickCells } from './pick-cells.ts';
import { pickSolids } from './pick-solids.ts';
import type { PickArgs } from './picks.ts';
import { findNearCells } from './quick-sides.ts';
import { measureSolids } from './whole-solids.ts';

/** A row of the tally: four counts for whole cells, four for pieces, and then single counts. */
export const WHOLE = 0;
export const PIECES = CELL_COUNTS;
export const CUT_CELLS = 2 * CELL_COUNTS;
export const EDGES = CUT_CELLS + 1;
export const CENTERS = CUT_CELLS + 2;
export const CENTER_IDS = CUT_CELLS + 3;
export const TALLY_WIDTH = CUT_CELLS + 4;

export interface SortArgs extends PickArgs {
  /** Receives the `size` of each shard's picks. */
  readonly cellSizes: Uint8Array;
  /** Receives a 1 for each input point that is kept. */
  readonly used: Uint8Array;
  readonly tally: Int32Array;
}

/** Apart from the tally, whose rows share cache lines with those of other threads. */
const counts = new Int32Array(32);

export const sortCells = defineKernel('sortCells', (args: SortArgs, start, end, shard) => {
  const { cells, slabs, picked, caseIds, used, tally } = args;
  const near = slabs && findNearCells(slabs, start, end);
  if (near?.length === 0) return;
  const { wholeCount, cutCount, size } =
    pickSolids(args, start, end, near) ?? pickCells(args, start, end, near);
  const first = start + wholeCount;
  const stop = first + cutCount;
  counts.fill(0);
  counts[CUT_CELLS] = cutCount;
  args.cellSizes[shard] = size;
  if (wholeCount > 0) {
    const list = picked.subarray(start, first);
    if (cells.explicit && size > 0)
      measureSolids(cells.explicit, size, list, used, counts.subarray(WHOLE));
    else measureCells(cells, list, used, counts, WHOLE);
  }

  const finder = new CaseFinder(args);
  for (let i = first; i < stop; i++) {
    const from = i;
    i = measurePacked(finder.places, caseIds, i, stop);
    if (args.mode.output === 'cells') markCorners(args, finder.places, from, i);
    if (i < stop) measureOne(finder, picked[i], caseIds[i], used);
  }
  tally.set(counts.subarray(0, TALLY_WIDTH), TALLY_WIDTH * shard);
});

/** Goes on for as long as the cases are packed, and returns where it stopped. */
function measurePacked(places: Int32Array, caseIds: Int32Array, i: number, stop: number): number {
  let cellCount = 0;
  let idCount = 0;
  let edgeCount = 0;
  for (; i < stop; i++) {
    const id = caseIds[i];
    const place = id < 0 ? 0 : places[id];
    if (place === 0) break;
    const header = RECORDS[place];
    cellCount += cellCountIn(header);
    idCount += idCountIn(header);
    edgeCount += edgeCountIn(header);
  }
  counts[PIECES + CELLS] += cellCount;
  counts[PIECES + IDS] += idCount;
  counts[EDGES] += edgeCount;
  return i;
}

/** Marks the corners that packed cases keep, and counts their centres. */
function markCorners(args: SortArgs, places: Int32Array, first: number, stop: number): void {
  if (first === stop) return;
  const { picked, caseIds, used } = args;
  const cursor = new CellCursor(args.cells);
  for (let i = first; i < stop; i++) {
    const { ids, start } = cursor.moveTo(picked[i]);
    const place = places[caseIds[i]];
    for (let k = cornerCountIn(RECORDS[place]); k > 0; k--)
      used[ids[start + RECORDS[place + k]]] = 1;
    counts[CENTERS] += Number(RECORDS[place - 1] > 0);
    counts[CENTER_IDS] += RECORDS[place - 1];
  }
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
