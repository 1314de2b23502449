/** The fast way through a shard of tetrahedra alone, or of hexahedra alone: pick-solids.as. */
import { commonType } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import { SHARD_SIZE } from '../../parallel/executor.ts';
import { type Call, copyIn, copyOnce, copyOut, defineWasm, wordsAt } from '../../parallel/wasm.ts';
import { FIRST_CASE } from './case-ids.ts';
import { BINARY } from './pick-solids-wasm.ts';
import { CUT_ID_ROOM, EVERY_PLACE, fatesOf, type PickArgs, type Picks } from './picks.ts';

interface Exports {
  begin: Call<void>;
  findWanted: Call<number>;
  part: Call<void>;
  wholeCount: Call<number>;
  cutCount: Call<number>;
}

const open = defineWasm<Exports>(BINARY);

const SIZES: Readonly<Record<number, number>> = { [CellType.Tetra]: 4, [CellType.Hexahedron]: 8 };
/** The ids that pass through at once. */
const WINDOW_IDS = 8192;
const LIST = 4 * SHARD_SIZE;
const WINDOWS = {
  ids: 4 * WINDOW_IDS,
  found: WINDOW_IDS,
  cells: LIST,
  whole: LIST,
  cut: LIST,
  caseIds: LIST,
  cutIds: 8 * LIST,
};

/**
 * Gives nothing for other cells.
 * @param near The places in the shard of the only cells that may be wanted. Default: all.
 */
export function pickSolids(
  args: PickArgs,
  start: number,
  end: number,
  near: Int32Array | undefined,
): Picks | undefined {
  const { cells, sides, picked, caseIds, cutIds } = args;
  if (!cells.explicit) return undefined;
  const { types, offsets, connectivity } = cells.explicit;
  const type = args.slabs?.types?.[start / SHARD_SIZE] ?? commonType(types, start, end);
  const size = SIZES[type];
  const wasm = size ? open({ sides: sides.length, ...WINDOWS }) : undefined;
  if (!wasm) return undefined;
  const { exports, at } = wasm;
  copyOnce(wasm, args, sides);

  const places = near ?? EVERY_PLACE.subarray(0, end - start);
  wordsAt(wasm, at.cells, places.length).set(places);
  const firstId = offsets[start];
  exports.begin(at.cells, at.whole, at.cut, at.caseIds, at.cutIds);
  const { whole, wanted } = fatesOf(args.mode);
  const window = wordsAt(wasm, at.ids, WINDOW_IDS);
  for (let place = 0; place < places.length; place += WINDOW_IDS / size) {
    const stop = Math.min(place + WINDOW_IDS / size, places.length);
    if (near) gatherIds(connectivity, firstId, size, near.subarray(place, stop), window);
    const ids = near
      ? at.ids
      : copyIn(wasm, at.ids, connectivity, firstId + size * place, firstId + size * stop);
    const found = exports.findWanted(size, ids, place, stop, wanted, at.found);
    exports.part(size, FIRST_CASE[type], start, ids - 4 * size * place, at.found, found, whole);
  }

  const [wholeCount, cutCount] = [exports.wholeCount(), exports.cutCount()];
  const first = start + wholeCount;
  copyOut(wasm, at.whole, picked, start, first);
  copyOut(wasm, at.cut, picked, first, first + cutCount);
  copyOut(wasm, at.caseIds, caseIds, first, first + cutCount);
  const room = CUT_ID_ROOM * (start / SHARD_SIZE);
  if (size * cutCount <= CUT_ID_ROOM)
    copyOut(wasm, at.cutIds, cutIds, room, room + size * cutCount);
  return { wholeCount, cutCount, size };
}

function gatherIds(
  ids: Int32Array,
  firstId: number,
  size: number,
  places: Int32Array,
  to: Int32Array,
): void {
  // Pulls the cells into the processor's cache: a loop as tight as this has many loads in flight.
  let sum = 0;
  for (let i = 0; i < places.length; i++) sum |= ids[(firstId + Math.imul(size, places[i])) | 0];
  to[0] = sum;
  for (let i = 0, at = 0; i < places.length; i++, at += size) {
    const from = firstId + size * places[i];
    copyFour(ids, from, to, at);
    if (size > 4) copyFour(ids, from + 4, to, at + 4);
  }
}

function copyFour(from: Int32Array, read: number, to: Int32Array, write: number): void {
  // The `| 0` spares each sum a check for overflow.
  to[write] = from[read];
  to[(write + 1) | 0] = from[(read + 1) | 0];
  to[(write + 2) | 0] = from[(read + 2) | 0];
  to[(write + 3) | 0] = from[(read + 3) | 0];
}
