/** A bit for each value of a grid that is above a level: in WebAssembly for floats, where it can be. */
import { bytesOf, type FloatArray, isFloatArray } from '../../data/array-types.ts';
import { BINARY } from './classify-rows-binary.ts';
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
  const kernel = fits ? loadKernel() : undefined;
  if (kernel) return classifyInWindows(kernel, rows, start, end);
  for (let row = start; row < end; row++) if (!classifyRow(rows, row)) return false;
  return true;
}

/** The reference, which also serves integers. */
export function classifyRow(
  { scalars, value, nx, wordsPerRow, above }: RowBits,
  row: number,
): boolean {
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

type Classify = (
  from: number,
  rowCount: number,
  rowLength: number,
  to: number,
  wordsPerRow: number,
  low: number,
  high: number,
) => number;

interface Kernel {
  readonly memory: WebAssembly.Memory;
  readonly classifySingles: Classify;
  readonly classifyDoubles: Classify;
}

/** Values pass through this much of the module's memory, which stays in the processor's cache. */
const WINDOW_BYTES = 2 ** 16;
/** After the window and some slack. A row of one single takes two words, so bits need twice the room. */
const BITS_AT = WINDOW_BYTES + 64;

let loaded: Kernel | null | undefined;

/** None where WebAssembly or its SIMD is missing, or where the page's security policy forbids it. */
export function loadKernel(): Kernel | undefined {
  try {
    if (loaded === undefined) {
      const bytes = Uint8Array.from(atob(BINARY), (letter) => letter.charCodeAt(0));
      loaded = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernel;
    }
  } catch {
    loaded = null;
  }
  return loaded ?? undefined;
}

function classifyInWindows(kernel: Kernel, rows: RowBits, start: number, end: number): boolean {
  const { value, nx, wordsPerRow, above } = rows;
  const scalars = rows.scalars as FloatArray;
  const isSingle = scalars instanceof Float32Array;
  const classify = isSingle ? kernel.classifySingles : kernel.classifyDoubles;
  const [low, high] = isSingle ? singlesAround(value) : [value, value];
  const window = new Uint8Array(kernel.memory.buffer);
  const step = Math.floor(WINDOW_BYTES / (nx * scalars.BYTES_PER_ELEMENT));
  for (let row = start; row < end; row += step) {
    const count = Math.min(step, end - row);
    const bytes = bytesOf(scalars.subarray(row * nx, (row + count) * nx));
    // V8 copies shared memory by whole words only if both ends are aligned alike.
    const from = bytes.byteOffset % 8;
    window.set(bytes, from);
    if (!classify(from, count, nx, BITS_AT, wordsPerRow, low, high)) return false;
    above.set(new Int32Array(window.buffer, BITS_AT, count * wordsPerRow), row * wordsPerRow);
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
