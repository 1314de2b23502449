/** The second pass over the cells: writes the whole ones, and after them all the pieces. */
import type { CutCase } from '../../cells/cut/cut-case.ts';
import type { PolyhedronFaces } from '../../data/cells.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { CELLS, type CellColumns, FACE_IDS, FACES, IDS } from '../output/cell-columns.ts';
import { copyCells } from '../output/copy-cells.ts';
import { CaseFinder } from './case-finder.ts';
import { cellCountIn, cornerCountIn, edgeCountIn, idCountIn, RECORDS } from './packed-cases.ts';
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

/** Where the shard writes next, by the columns of the tally. `EDGES` counts from its first key. */
const next = new Int32Array(32);

export const writeCells = defineKernel('writeCells', (args: WriteArgs, start, _end, shard) => {
  const { cells, picked, caseIds, idStarts, tally, pointMap, out } = args;
  next.set(tally.subarray(TALLY_WIDTH * shard, TALLY_WIDTH * (shard + 1)));
  const countOf = (column: number): number =>
    tally[TALLY_WIDTH * (shard + 1) + column] - next[column];
  const first = start + countOf(WHOLE + CELLS);
  const stop = first + countOf(CUT_CELLS);
  if (first > start) copyCells(cells, picked.subarray(start, first), pointMap, out, next);
  if (stop === first) return;

  for (const column of [CELLS, IDS, FACES, FACE_IDS]) {
    next[PIECES + column] += tally[tally.length - TALLY_WIDTH + WHOLE + column];
  }
  const edgeKeys = args.edgeKeys.subarray(2 * next[EDGES]);
  next[EDGES] = 0;
  recent.fill(-1);
  const finder = new CaseFinder(args);
  const ids = out.cells.faces ? undefined : cells.explicit?.connectivity;
  if (ids) prefetch(ids, idStarts, first, stop);
  for (let i = first; i < stop; i++) {
    if (ids) {
      const from = i;
      const { connectivity, types, offsets } = out.cells;
      i = writeIds(
        finder.places,
        caseIds,
        ids,
        idStarts,
        pointMap,
        edgeKeys,
        connectivity,
        i,
        stop,
      );
      writeKinds(finder.places, caseIds, picked, types, offsets, out.sourceCellIds, from, i);
    }
    if (i < stop) writeOne(args, finder, edgeKeys, i);
  }
  args.keyTally[shard] = next[EDGES];
});

/**
 * Pulls scattered cells into the processor's cache. A loop as tight as this has many loads in flight
 * at once, where one that also worked on each cell would wait for them one by one.
 */
function prefetch(ids: Int32Array, idStarts: Int32Array, first: number, stop: number): void {
  let sum = 0;
  for (let i = first; i < stop; i++) sum ^= ids[idStarts[i]];
  packedSlots[0] = sum;
}

/**
 * The edges that the shard met last, by hash: two point ids and a place in `edgeKeys`. Most repeats
 * are caught here, in the fastest cache, and the merge of all shards finds the rest.
 */
const RECENT_BITS = 11;
const recent = new Int32Array(4 << RECENT_BITS);
const MIX = -0x61c8864f;

/** The place of an edge among the keys. If that is `count`, the edge is new. */
function placeOfEdge(edgeKeys: Int32Array, count: number, a: number, b: number): number {
  const slot = (Math.imul((Math.imul(a, MIX) + b) | 0, MIX) >>> (32 - RECENT_BITS)) << 2;
  // Without a branch, which would be mispredicted too often. `known` is all ones or zero.
  const known = (Number(((recent[slot] ^ a) | (recent[slot | 1] ^ b)) !== 0) - 1) | 0;
  const place = count ^ ((count ^ recent[slot | 2]) & known);
  recent[slot] = edgeKeys[count << 1] = a;
  recent[slot | 1] = edgeKeys[(count << 1) | 1] = b;
  recent[slot | 2] = place;
  return place;
}

const packedSlots = new Int32Array(256);

/** Goes on for as long as the cases are packed, and returns where it stopped. */
function writeIds(
  places: Int32Array,
  caseIds: Int32Array,
  ids: Int32Array,
  idStarts: Int32Array,
  pointMap: Int32Array,
  edgeKeys: Int32Array,
  connectivity: Int32Array,
  i: number,
  stop: number,
): number {
  let at = next[PIECES + IDS];
  let edgeCount = next[EDGES];
  for (; i < stop && caseIds[i] >= 0; i++) {
    let read = places[caseIds[i]];
    if (read === 0) break;
    const header = RECORDS[read];
    const start = idStarts[i];
    let slot = 0;
    for (const end = cornerCountIn(header); slot < end; slot++) {
      packedSlots[slot] = pointMap[ids[(start + RECORDS[++read]) | 0]];
    }
    for (const end = slot + edgeCountIn(header); slot < end; slot++) {
      const ends = RECORDS[++read];
      const a = ids[(start + (ends & 0xff)) | 0];
      const place = placeOfEdge(edgeKeys, edgeCount, a, ids[(start + (ends >> 8)) | 0]);
      edgeCount = (edgeCount + Number(place === edgeCount)) | 0;
      packedSlots[slot] = ~place;
    }
    for (const end = at + idCountIn(header); at < end; at++) {
      connectivity[at] = packedSlots[RECORDS[++read]];
    }
  }
  next[EDGES] = edgeCount;
  return i;
}

/** The other columns of the cells that `writeIds` has just written. */
function writeKinds(
  places: Int32Array,
  caseIds: Int32Array,
  picked: Int32Array,
  types: Uint8Array,
  offsets: Int32Array,
  sourceCellIds: Int32Array,
  first: number,
  stop: number,
): void {
  let cell = next[PIECES + CELLS];
  let at = next[PIECES + IDS];
  for (let i = first; i < stop; i++) {
    const place = places[caseIds[i]];
    const header = RECORDS[place];
    let read = place + cornerCountIn(header) + edgeCountIn(header) + idCountIn(header);
    for (const end = cell + cellCountIn(header); cell < end; cell++) {
      const kind = RECORDS[++read];
      types[cell] = kind;
      sourceCellIds[cell] = picked[i];
      at = (at + (kind >> 8)) | 0;
      offsets[cell + 1] = at;
    }
  }
  next[PIECES + CELLS] = cell;
  next[PIECES + IDS] = at;
}

/** Any cut cell, whatever its case. */
function writeOne(args: WriteArgs, finder: CaseFinder, edgeKeys: Int32Array, i: number): void {
  const found = finder.find(args.picked[i], args.caseIds[i]);
  if (found === undefined) return;
  const { types, offsets, connectivity, faces } = args.out.cells;
  const { ids, start } = finder;
  const { corners, edges, sizes, connectivity: uses } = found;
  const slots = uses.length > packedSlots.length ? new Int32Array(uses.length) : packedSlots;
  let slot = 0;
  for (; slot < corners.length; slot++) slots[slot] = args.pointMap[ids[start + corners[slot]]];
  for (let k = 0; k < edges.length; k += 2) {
    const place = placeOfEdge(
      edgeKeys,
      next[EDGES],
      ids[start + edges[k]],
      ids[start + edges[k + 1]],
    );
    next[EDGES] += Number(place === next[EDGES]);
    slots[slot++] = ~place;
  }
  if (found.centers.length > 0) writeCenters(args, found, slots, slot);
  if (faces !== undefined) writeFaces(faces, found, slots);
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
  slots: Int32Array,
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
  slots: Int32Array,
): void {
  for (let k = 0; k < faces.length; k++) {
    for (const face of faces[k]) {
      for (const slot of face) connectivity[next[PIECES + FACE_IDS]++] = slots[slot];
      offsets[++next[PIECES + FACES]] = next[PIECES + FACE_IDS];
    }
    cellOffsets[next[PIECES + CELLS] + k + 1] = next[PIECES + FACES];
  }
}
