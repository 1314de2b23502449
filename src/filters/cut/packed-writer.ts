/** The fast way to write pieces: cut cells go in batches to packed-writer.as. */
import { CellCursor } from '../../data/cell-source.ts';
import {
  alignWith,
  type Call,
  copyIn,
  copyOut,
  defineWasm,
  type Wasm,
  wordsAt,
} from '../../parallel/wasm.ts';
import { CELLS, IDS } from '../output/cell-columns.ts';
import type { EdgeNumbers } from './edge-numbers.ts';
import { LONGEST_RECORD, packedRecords, RECORDS } from './packed-cases.ts';
import { BINARY } from './packed-writer-wasm.ts';
import { CUT_ID_ROOM } from './picks.ts';
import { CENTER_IDS, CENTERS, PIECES } from './sort-cells.ts';
import type { WriteArgs } from './write-args.ts';

interface Exports {
  begin: Call<void>;
  edgeCount: Call<number>;
  pointOn: Call<number>;
  listEdges: Call<number>;
  findPoints: Call<void>;
  aimCenters: Call<void>;
  nextCenter: Call<number>;
  writeIds: Call<void>;
  writeKinds: Call<number>;
}

const open = defineWasm<Exports>(BINARY);

const BATCH_CELLS = 1024;
/** Between cells that have no record, fewer than this are quicker to write one by one. */
const LEAST_BATCH = 8;
const MOST_CORNERS = 8;
const MOST_WORDS = BATCH_CELLS * LONGEST_RECORD;

const WINDOWS = {
  records: RECORDS.byteLength,
  edges: 8 * MOST_WORDS,
  points: 4 * (1 + MOST_CORNERS + MOST_WORDS),
  centerIds: 4 * MOST_WORDS,
  centerSizes: 4 * BATCH_CELLS,
  places: 4 * BATCH_CELLS,
  cells: 4 * BATCH_CELLS,
  ids: 4 * BATCH_CELLS * MOST_CORNERS,
  kept: 4 * BATCH_CELLS * MOST_CORNERS,
  connectivity: 4 * MOST_WORDS,
  types: MOST_WORDS,
  offsets: 4 * MOST_WORDS,
  sourceCellIds: 4 * MOST_WORDS,
};

type Windows = keyof typeof WINDOWS | 'table' | 'keys';

/** Where a shard's cut cells are in `picked`. */
export interface CutRange {
  readonly shard: number;
  readonly first: number;
  readonly stop: number;
}

export class PackedWriter implements EdgeNumbers {
  readonly #wasm: Wasm<Exports, Windows>;
  readonly #args: WriteArgs;
  readonly #places: Int32Array;
  #recordWords = 0;

  /** @param useCount How often the cells use an edge, which bounds the number of edges. */
  static open(args: WriteArgs, useCount: number): PackedWriter | undefined {
    const tableBits = 32 - Math.clz32(1.25 * useCount + 1);
    const wasm = open({ ...WINDOWS, table: 4 * 2 ** tableBits, keys: 8 * useCount });
    if (!wasm) return undefined;
    const { records, table, keys } = wasm.at;
    wasm.exports.begin(records, table, tableBits, keys, args.firstEdgePoint);
    return new PackedWriter(wasm, args);
  }

  private constructor(wasm: Wasm<Exports, Windows>, args: WriteArgs) {
    this.#wasm = wasm;
    this.#args = args;
    this.#places = wordsAt(wasm, wasm.at.places, BATCH_CELLS);
  }

  pointOn(a: number, b: number): number {
    return this.#wasm.exports.pointOn(a, b);
  }

  get ends(): Int32Array {
    return wordsAt(this.#wasm, this.#wasm.at.keys, 2 * this.#wasm.exports.edgeCount());
  }

  /**
   * Writes a shard's cut cells from `picked[i]` on, at the places in `next`, for as long as their
   * cases are packed. Returns where it stopped.
   */
  write(places: Int32Array, cut: CutRange, i: number, next: Int32Array): number {
    const wasm = this.#wasm;
    const { at } = wasm;
    const { caseIds, picked, pointMap, cellSizes, mode } = this.#args;
    const size = cellSizes[cut.shard] || MOST_CORNERS;
    for (;;) {
      const most = Math.min(BATCH_CELLS, cut.stop - i);
      const count = listPlaces(caseIds, i, most, places, this.#places);
      if (count === 0 || count < Math.min(most, LEAST_BATCH)) return i;
      const ids = this.#gatherIds(cut, i, count, size);
      if (mode.output === 'cells') {
        mapIds(wordsAt(wasm, ids, size * count), pointMap, wordsAt(wasm, at.kept, size * count));
      }
      this.#writeBatch(count, copyIn(wasm, at.cells, picked, i, i + count), size, ids, next);
      i += count;
    }
  }

  /** Returns the address of the ids. Of a cell with fewer than are wanted, the last is repeated. */
  #gatherIds({ shard, first, stop }: CutRange, i: number, count: number, stride: number): number {
    const wasm = this.#wasm;
    const { cells, picked, cutIds, cellSizes } = this.#args;
    if (cellSizes[shard] > 0 && stride * (stop - first) <= CUT_ID_ROOM) {
      const from = CUT_ID_ROOM * shard + stride * (i - first);
      return copyIn(wasm, wasm.at.ids, cutIds, from, from + stride * count);
    }
    const to = wordsAt(wasm, wasm.at.ids, stride * count);
    const cursor = new CellCursor(cells);
    for (let at = 0; at < to.length; i++) {
      const { ids, start, size } = cursor.moveTo(picked[i]);
      for (let k = 0; k < stride; k++) to[at++] = ids[start + Math.min(k, size - 1)];
    }
    return wasm.at.ids;
  }

  #writeBatch(count: number, picked: number, size: number, ids: number, next: Int32Array): void {
    const wasm = this.#wasm;
    const { exports, at } = wasm;
    const records = packedRecords(this.#recordWords);
    wordsAt(wasm, at.records + 4 * this.#recordWords, records.length).set(records);
    this.#recordWords += records.length;

    const { cells, sourceCellIds } = this.#args.out;
    const [cell, id] = [next[PIECES + CELLS], next[PIECES + IDS]];
    const connectivity = alignWith(at.connectivity, cells.connectivity, id);
    const types = alignWith(at.types, cells.types, cell);
    const offsets = alignWith(at.offsets, cells.offsets, cell + 1);
    const sources = alignWith(at.sourceCellIds, sourceCellIds, cell);
    const stop = at.places + 4 * count;
    const points = at.points + 4 * (1 + MOST_CORNERS);
    exports.findPoints(at.edges, exports.listEdges(at.places, stop, size, ids, at.edges), points);
    exports.aimCenters(this.#args.firstCenter + next[CENTERS], at.centerIds, at.centerSizes);
    exports.writeIds(at.places, stop, size, at.kept, points, connectivity);
    this.#takeCenters(next);
    const end = cell + exports.writeKinds(at.places, stop, picked, id, types, offsets, sources);
    if (end === cell) return;
    copyOut(wasm, types, cells.types, cell, end);
    copyOut(wasm, offsets, cells.offsets, cell + 1, end + 1);
    copyOut(wasm, sources, sourceCellIds, cell, end);
    copyOut(wasm, connectivity, cells.connectivity, id, cells.offsets[end]);
    next[PIECES + CELLS] = end;
    next[PIECES + IDS] = cells.offsets[end];
  }

  #takeCenters(next: Int32Array): void {
    const wasm = this.#wasm;
    const { firstCenter, centerOffsets, centerIds } = this.#args;
    const count = wasm.exports.nextCenter() - firstCenter - next[CENTERS];
    if (count === 0) return;
    const start = next[CENTER_IDS];
    for (const size of wordsAt(wasm, wasm.at.centerSizes, count)) {
      centerOffsets[++next[CENTERS]] = next[CENTER_IDS] += size;
    }
    copyOut(wasm, wasm.at.centerIds, centerIds, start, next[CENTER_IDS]);
  }
}

/** Fills a batch with the places of records, up to the first case without one. Returns how many. */
function listPlaces(
  caseIds: Int32Array,
  first: number,
  most: number,
  places: Int32Array,
  batch: Int32Array,
): number {
  for (let k = 0; k < most; k++) {
    const caseId = caseIds[first + k];
    const place = caseId < 0 ? 0 : places[caseId];
    if (place === 0) return k;
    batch[k] = place;
  }
  return most;
}

function mapIds(ids: Int32Array, pointMap: Int32Array, to: Int32Array): void {
  for (let k = 0; k < ids.length; k++) to[k] = pointMap[ids[k]];
}
