/** The fast way to fit a leaf of listed cells that lie within their points: fit-leaf.as. */
import { CellType } from '../../data/cell-type.ts';
import { type Call, copyIn, copyOnce, defineWasm, wordsAt } from '../../parallel/wasm.ts';
import { type Geometry, isWithinItsPoints } from '../cell-reader.ts';
import { BINARY } from './fit-leaf-wasm.ts';

const open = defineWasm<{ fitLeaf: Call<number> }>(BINARY);

const MOST_CELLS = 64;
const MOST_IDS = 1024;
const BOX_WORDS = 6;
const WINDOWS = {
  origin: 24,
  ids: 4 * MOST_IDS,
  held: 48 * MOST_CELLS,
  out: 4 * (BOX_WORDS + MOST_CELLS),
};

export interface LeafArgs {
  readonly geometry: Geometry;
  readonly bvh: {
    readonly origin: Float64Array;
    readonly nodes: Int32Array;
    readonly cells: Int32Array;
    readonly cellBoxes: Int32Array | undefined;
  };
}

/** Writes the box at `nodes[at]` and those of its cells. Gives false instead for a leaf that it cannot fit. */
export type FitLeaf = (at: number, first: number, count: number) => boolean;

export function openLeafFitter(args: LeafArgs): FitLeaf | undefined {
  const { origin, nodes, cells, cellBoxes } = args.bvh;
  const [listed, points] = [args.geometry.cells.explicit, args.geometry.points.explicit];
  const wasm = listed && points && open({ points: points.byteLength, ...WINDOWS });
  if (!listed || !points || !wasm) return undefined;
  copyOnce(wasm, args, points);
  const { types, offsets, connectivity } = listed;
  const { exports, at: windows } = wasm;
  const originAt = copyIn(wasm, windows.origin, origin, 0, 3);
  const isSingle = Number(points instanceof Float32Array);
  const ids = wordsAt(wasm, windows.ids, MOST_IDS);
  const out = wordsAt(wasm, windows.out, BOX_WORDS + MOST_CELLS);
  return (at, first, count) => {
    if (count === 0 || count > MOST_CELLS) return false;
    for (let i = 0, to = 0; i < count; i++) {
      const cell = cells[first + i];
      const size = offsets[cell + 1] - offsets[cell];
      const isPlain = types[cell] !== CellType.Empty && isWithinItsPoints(types[cell]);
      if (!isPlain || size === 0 || to + size >= MOST_IDS) return false;
      ids[to++] = size;
      for (let from = offsets[cell], end = from + size; from < end; from++)
        ids[to++] = connectivity[from];
    }
    if (!exports.fitLeaf(isSingle, originAt, count, windows.ids, windows.held, windows.out))
      return false;
    for (let k = 0; k < BOX_WORDS; k++) nodes[at + k] = out[k];
    if (cellBoxes) for (let i = 0; i < count; i++) cellBoxes[first + i] = out[BOX_WORDS + i];
    return true;
  };
}
