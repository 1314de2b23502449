/** A bit for each value of a grid that is above a level: in WebAssembly for floats, where it can be. */
import { type FloatArray, isFloatArray } from '../../data/array-types.ts';
import { type Call, copyIn, copyOut, defineWasm, type Wasm } from '../../parallel/wasm.ts';
import { BINARY } from './classify-rows-wasm.ts';
import type { ScalarLevel } from './level.ts';

export interface RowBits extends ScalarLevel {
  /** The number of values in a row. */
  readonly nx: number;
  readonly wordsPerRow: number;
  /** Receives the bits. Those past the end of a row are cleared. */
  readonly above: Int32Array;
}

/** Returns whether every value of these rows is strictly on one side. If not, bits may be missing. */
export function classifyRows(rows: RowBits, start: number, end: number): boolean {
  const { scalars, nx } = rows;
  const fits = isFloatArray(scalars) && nx * scalars.BYTES_PER_ELEMENT <= WINDOW_BYTES;
  const wasm = fits ? open(WINDOWS) : undefined;
  if (wasm) return classifyInWindows(wasm, rows, start, end);
  for (let row = start; row < end; row++) if (!classifyRow(rows, row)) return false;
  return true;
}

/** The reference, which also serves integers. */
function classifyRow({ scalars, value, nx, wordsPerRow, above }: RowBits, row: number): boolean {
  let id = row * nx;
  const rowEnd = id + nx;
  for (let word = row * wordsPerRow; word < (row + 1) * wordsPerRow; word++) {
    let bits = 0;
    for (let bit = 1, end = Math.min(id + 32, rowEnd); id < end; id++, bit <<= 1) {
      const scalar = scalars[id];
      if (scalar > value) bits |= bit;
      else if (!(scalar < value)) return false;
    }
    above[word] = bits;
  }
  return true;
}

interface Exports {
  classifySingles: Call<number>;
  classifyDoubles: Call<number>;
}

const open = defineWasm<Exports>(BINARY);

const WINDOW_BYTES = 2 ** 16;
/** A row of one single takes two words, so bits need twice the room. */
const WINDOWS = { values: WINDOW_BYTES, bits: 2 * WINDOW_BYTES };

function classifyInWindows(
  wasm: Wasm<Exports, keyof typeof WINDOWS>,
  rows: RowBits,
  start: number,
  end: number,
): boolean {
  const { exports, at } = wasm;
  const { value, nx, wordsPerRow, above } = rows;
  const scalars = rows.scalars as FloatArray;
  const isSingle = scalars instanceof Float32Array;
  const classify = isSingle ? exports.classifySingles : exports.classifyDoubles;
  const [low, high] = isSingle ? singlesAround(value) : [value, value];
  const step = Math.floor(WINDOW_BYTES / (nx * scalars.BYTES_PER_ELEMENT));
  for (let row = start; row < end; row += step) {
    const stop = Math.min(row + step, end);
    const from = copyIn(wasm, at.values, scalars, row * nx, stop * nx);
    if (!classify(from, stop - row, nx, at.bits, wordsPerRow, low, high)) return false;
    copyOut(wasm, at.bits, above, row * wordsPerRow, stop * wordsPerRow);
  }
  return true;
}

/** The greatest single that is not above the value, and the least that is not below it. */
function singlesAround(value: number): [number, number] {
  const nearest = Float32Array.of(value);
  const [rounded] = nearest;
  if (rounded === value) return [value, value];
  // The next pattern of bits is the next single away from zero.
  new Int32Array(nearest.buffer)[0] += Math.abs(rounded) < Math.abs(value) ? 1 : -1;
  return rounded < value ? [rounded, nearest[0]] : [nearest[0], rounded];
}
