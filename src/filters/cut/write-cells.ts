/** The second pass over the cells: writes the whole ones, and after them all the pieces. */
import type { CutCase } from '../../cells/cut/cut-case.ts';
import { prefetchCells } from '../../data/cell-source.ts';
import type { PolyhedronFaces } from '../../data/cells.ts';
import { defineKernel } from '../../parallel/executor.ts';
import {
  CELLS,
  type CellColumns,
  copyCells,
  FACE_IDS,
  FACES,
  IDS,
} from '../output/cell-columns.ts';
import { CaseFinder } from './case-finder.ts';
import type { PickArgs } from './pick-cells.ts';
import { CENTER_IDS, CENTERS, CUT_CELLS, EDGES, PIECES, TALLY_WIDTH, WHOLE } from './sort-cells.ts';

/** A point on an edge is written as `~n` for now, where `n` counts its shard's `edgeKeys`. */
export interface WriteArgs extends PickArgs {
  readonly tally: Int32Array;
  readonly pointMap: Int32Array;
  readonly firstCenter: number;
  readonly out: CellColumns;
  /** For each cut edge, its point below the level and then the other. Shards leave gaps. */
  readonly edgeKeys: Int32Array;
  /** Receives the number of each shard's keys. */
  readonly keyTally: Int32Array;
  readonly centerOffsets: Int32Array;
  readonly centerIds: Int32Array;
}

export const writeCells = defineKernel('writeCells', (args: WriteArgs, start, end, shard) => {
  const { cells, picked, tally, pointMap, out } = args;
  const starts = tally.slice(TALLY_WIDTH * shard, TALLY_WIDTH * (shard + 1));
  const countOf = (column: number): number =>
    tally[TALLY_WIDTH * (shard + 1) + column] - starts[column];
  const whole = picked.subarray(start, start + countOf(WHOLE + CELLS));
  copyCells(cells, whole, pointMap, out, starts.subarray(WHOLE));
  for (const column of [CELLS, IDS, FACES, FACE_IDS]) {
    starts[PIECES + column] += tally[tally.length - TALLY_WIDTH + WHOLE + column];
  }
  args.keyTally[shard] = writePieces(args, end - countOf(CUT_CELLS), end, starts);
});

/**
 * The edges that the shard met last, by hash: two point ids and a place in `edgeKeys`. Most repeats
 * are caught here, in the fastest cache, and the merge of all shards finds the rest.
 */
const RECENT_BITS = 11;
const recent = new Int32Array(4 << RECENT_BITS);
const MIX = -0x61c8864f;

/** Returns the number of edge keys written. */
function writePieces(args: WriteArgs, first: number, end: number, starts: Int32Array): number {
  const { pointMap, picked, caseIds } = args;
  const edgeKeys = args.edgeKeys.subarray(2 * starts[EDGES]);
  const { sourceCellIds } = args.out;
  const { types, offsets, connectivity, faces } = args.out.cells;
  const finder = new CaseFinder(args);
  prefetchCells(args.cells, picked.subarray(first, end));
  recent.fill(-1);
  let slots = new Int32Array(64);
  let cell = starts[PIECES + CELLS];
  let at = starts[PIECES + IDS];
  let edge = 0;
  for (let i = end - 1; i >= first; i--) {
    const found = finder.find(picked[i], caseIds[i]);
    if (found === undefined) continue;
    const { ids, start } = finder;
    const { corners, edges, sizes, connectivity: uses } = found;
    if (uses.length > slots.length) slots = new Int32Array(uses.length);
    let slot = 0;
    for (; slot < corners.length; slot++) slots[slot] = pointMap[ids[start + corners[slot]]];
    for (let k = 0; k < edges.length; k += 2) {
      const a = ids[start + edges[k]];
      const b = ids[start + edges[k + 1]];
      // Without a branch, which would be mispredicted too often. `known` is all ones or zero.
      const place = 4 * (Math.imul(Math.imul(a, MIX) + b, MIX) >>> (32 - RECENT_BITS));
      const known = -Number(((recent[place] ^ a) | (recent[place + 1] ^ b)) === 0);
      const use = (recent[place + 2] & known) | (edge & ~known);
      recent[place] = edgeKeys[2 * edge] = a;
      recent[place + 1] = edgeKeys[2 * edge + 1] = b;
      recent[place + 2] = use;
      edge += known + 1;
      slots[slot++] = ~use;
    }
    if (found.centers.length > 0) writeCenters(args, found, slots, slot, starts);
    if (faces !== undefined) writeFaces(faces, found, slots, cell, starts);
    for (let k = 0; k < uses.length; k++) connectivity[at + k] = slots[uses[k]];
    for (let k = 0; k < sizes.length; k++) {
      at += sizes[k];
      types[cell] = found.types[k];
      sourceCellIds[cell] = picked[i];
      offsets[++cell] = at;
    }
  }
  return edge;
}

function writeCenters(
  { firstCenter, centerOffsets, centerIds }: WriteArgs,
  { centers }: CutCase,
  slots: Int32Array,
  firstSlot: number,
  starts: Int32Array,
): void {
  for (let k = 0; k < centers.length; k++) {
    for (const member of centers[k]) centerIds[starts[CENTER_IDS]++] = slots[member];
    slots[firstSlot + k] = firstCenter + starts[CENTERS];
    centerOffsets[++starts[CENTERS]] = starts[CENTER_IDS];
  }
}

function writeFaces(
  { cellOffsets, offsets, connectivity }: PolyhedronFaces,
  { faces }: CutCase,
  slots: Int32Array,
  firstCell: number,
  starts: Int32Array,
): void {
  for (let k = 0; k < faces.length; k++) {
    for (const face of faces[k]) {
      for (const slot of face) connectivity[starts[PIECES + FACE_IDS]++] = slots[slot];
      offsets[++starts[PIECES + FACES]] = starts[PIECES + FACE_IDS];
    }
    cellOffsets[firstCell + k + 1] = starts[PIECES + FACES];
  }
}
