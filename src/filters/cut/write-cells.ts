/** The second pass over the cells: writes the whole ones, and after them all the pieces. */
import type { CutCase } from '../../cells/cut/cut-case.ts';
import type { PolyhedronFaces } from '../../data/cells.ts';
import { defineKernel, SHARD_SIZE } from '../../parallel/executor.ts';
import { CELLS, FACE_IDS, FACES, IDS } from '../output/cell-columns.ts';
import { copyCells } from '../output/copy-cells.ts';
import { CaseFinder } from './case-finder.ts';
import { type EdgeNumbers, numberEdges } from './edge-numbers.ts';
import { PackedWriter } from './packed-writer.ts';
import { CENTER_IDS, CENTERS, CUT_CELLS, EDGES, PIECES, TALLY_WIDTH, WHOLE } from './sort-cells.ts';
import { copySolids } from './whole-solids.ts';
import type { WriteArgs } from './write-args.ts';

function countIn(tally: Int32Array, shard: number, column: number): number {
  return tally[TALLY_WIDTH * (shard + 1) + column] - tally[TALLY_WIDTH * shard + column];
}

export const writeWhole = defineKernel('writeWhole', (args: WriteArgs, start, _end, shard) => {
  const { cells, picked, tally, pointMap, out } = args;
  const list = picked.subarray(start, start + countIn(tally, shard, WHOLE + CELLS));
  if (list.length === 0) return;
  const starts = tally.subarray(TALLY_WIDTH * shard + WHOLE);
  const size = out.cells.faces ? 0 : args.cellSizes[shard];
  if (cells.explicit && size > 0) copySolids(cells.explicit, size, list, pointMap, out, starts);
  else copyCells(cells, list, pointMap, out, starts);
});

/** Where the stretch writes next, by the columns of the tally. */
const next = new Int32Array(32);

export const writeCut = defineKernel('writeCut', (args: WriteArgs, stretch) => {
  const { tally, stretches } = args;
  const [firstShard, endShard] = stretches.slice(stretch);
  next.set(tally.subarray(TALLY_WIDTH * firstShard, TALLY_WIDTH * (firstShard + 1)));
  for (const column of [CELLS, IDS, FACES, FACE_IDS]) {
    next[PIECES + column] += tally[tally.length - TALLY_WIDTH + WHOLE + column];
  }
  const packed = PackedWriter.open(args, tally[TALLY_WIDTH * endShard + EDGES] - next[EDGES]);
  const numbers = packed ?? numberEdges(args.firstEdgePoint);
  const finder = new CaseFinder(args);
  for (let shard = firstShard; shard < endShard; shard++) {
    const first = SHARD_SIZE * shard + countIn(tally, shard, WHOLE + CELLS);
    const stop = first + countIn(tally, shard, CUT_CELLS);
    const cut = { shard, first, stop };
    for (let i = first; i < stop; i++) {
      if (packed && !args.out.cells.faces) i = packed.write(finder.places, cut, i, next);
      if (i < stop) writeOne(args, finder, numbers, i);
    }
  }
  const { ends } = numbers;
  args.edgeKeys.set(ends, 2 * next[EDGES]);
  args.edgeCounts[stretch] = ends.length / 2;
  if (stretches.length > 2) args.idRanges.set(rangeOfStarts(ends), 2 * stretch);
});

function rangeOfStarts(ends: Int32Array): [least: number, greatest: number] {
  let least = 2 ** 31 - 1;
  let greatest = -1;
  for (let at = 0; at < ends.length; at += 2) {
    if (ends[at] < least) least = ends[at];
    if (ends[at] > greatest) greatest = ends[at];
  }
  return [least, greatest];
}

let slots = new Int32Array(256);

/** Any cut cell, whatever its case. */
function writeOne(args: WriteArgs, finder: CaseFinder, numbers: EdgeNumbers, i: number): void {
  const found = finder.find(args.picked[i], args.caseIds[i]);
  if (found === undefined) return;
  const { types, offsets, connectivity, faces } = args.out.cells;
  const { ids, start } = finder;
  const { corners, edges, sizes, connectivity: uses } = found;
  if (slots.length < uses.length) slots = new Int32Array(uses.length);
  let slot = 0;
  for (; slot < corners.length; slot++) slots[slot] = args.pointMap[ids[start + corners[slot]]];
  for (let k = 0; k < edges.length; k += 2) {
    slots[slot++] = numbers.pointOn(ids[start + edges[k]], ids[start + edges[k + 1]]);
  }
  if (found.centers.length > 0) writeCenters(args, found, slot);
  if (faces !== undefined) writeFaces(faces, found);
  for (let k = 0; k < uses.length; k++) connectivity[next[PIECES + IDS] + k] = slots[uses[k]];
  for (let k = 0; k < sizes.length; k++) {
    const cell = next[PIECES + CELLS]++;
    types[cell] = found.types[k];
    args.out.sourceCellIds[cell] = args.picked[i];
    offsets[cell + 1] = next[PIECES + IDS] += sizes[k];
  }
}

function writeCenters(
  { firstCenter, centerOffsets, centerIds }: WriteArgs,
  { centers }: CutCase,
  firstSlot: number,
): void {
  for (let k = 0; k < centers.length; k++) {
    for (const member of centers[k]) centerIds[next[CENTER_IDS]++] = slots[member];
    slots[firstSlot + k] = firstCenter + next[CENTERS];
    centerOffsets[++next[CENTERS]] = next[CENTER_IDS];
  }
}

function writeFaces(
  { cellOffsets, offsets, connectivity }: PolyhedronFaces,
  { faces }: CutCase,
): void {
  for (let k = 0; k < faces.length; k++) {
    for (const face of faces[k]) {
      for (const slot of face) connectivity[next[PIECES + FACE_IDS]++] = slots[slot];
      offsets[++next[PIECES + FACES]] = next[PIECES + FACE_IDS];
    }
    cellOffsets[next[PIECES + CELLS] + k + 1] = next[PIECES + FACES];
  }
}
