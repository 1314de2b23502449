/** The first pass over the cells: which are kept whole, which are cut, and how much they give. */
import { defineKernel } from '../../parallel/executor.ts';
import { CELL_COUNTS, CELLS, FACE_IDS, FACES, IDS, measureCells } from '../output/cell-columns.ts';
import { CaseFinder } from './case-finder.ts';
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

export const sortCells = defineKernel('sortCells', (args: SortArgs, start, end, shard) => {
  const { cells, picked, caseIds, used, tally } = args;
  const { front, back } = pickCells(args, start, end);
  const row = tally.subarray(TALLY_WIDTH * shard, TALLY_WIDTH * (shard + 1));
  measureCells(cells, picked.subarray(start, front), used, row, WHOLE);
  const [list, cases] = [picked, caseIds].map((column) => column.subarray(back + 1, end));
  row.set(measurePieces(new CaseFinder(args), list, cases, used).subarray(PIECES), PIECES);
  row[CUT_CELLS] = list.length;
});

/** Counts apart from the tally, whose rows share cache lines with those of other threads. */
function measurePieces(
  finder: CaseFinder,
  list: Int32Array,
  caseIds: Int32Array,
  used: Uint8Array,
): Int32Array {
  const counts = new Int32Array(TALLY_WIDTH);
  for (let i = 0; i < list.length; i++) {
    const known = caseIds[i] >= 0 ? finder.known[caseIds[i]] : undefined;
    const found = known?.corners.length === 0 ? known : finder.find(list[i], caseIds[i]);
    if (found === undefined) continue;
    const { corners } = found;
    for (let k = 0; k < corners.length; k++) used[finder.ids[finder.start + corners[k]]] = 1;
    counts[PIECES + CELLS] += found.types.length;
    counts[PIECES + IDS] += found.connectivity.length;
    counts[EDGES] += found.edges.length >> 1;
    if (found.faceCount + found.centerIdCount === 0) continue;
    counts[PIECES + FACES] += found.faceCount;
    counts[PIECES + FACE_IDS] += found.faceIdCount;
    counts[CENTERS] += found.centers.length;
    counts[CENTER_IDS] += found.centerIdCount;
  }
  return counts;
}
