import {
  bytesOf,
  isBigIntArray,
  type NumberArray,
  type NumericType,
  STORAGE,
  type TypedArray,
} from '../../data/array-types.ts';

/** How binary values lie in a file, and what they are to become. */
export interface Conversion {
  readonly from: NumericType;
  /** The same type, `int32` for ids, `uint8` for cell types or `float64` for coordinates. */
  readonly to: NumericType;
  readonly bigEndian: boolean;
}

export function sizeOfType(type: NumericType): number {
  return STORAGE[type].BYTES_PER_ELEMENT;
}

/** Reverses the bytes of each value, in place. `bytes` must be aligned for such values. */
export function swapBytes(bytes: Uint8Array, size: number): void {
  const { buffer, byteOffset, length } = bytes;
  if (size === 1) return;
  const view = new DataView(buffer, byteOffset, length);
  if (size === 2) {
    const halves = new Uint16Array(buffer, byteOffset, length / 2);
    for (let i = 0; i < halves.length; i++) halves[i] = view.getUint16(2 * i);
    return;
  }
  const words = new Int32Array(buffer, byteOffset, length / 4);
  if (size === 4) for (let i = 0; i < words.length; i++) words[i] = view.getInt32(4 * i);
  else {
    for (let i = 0; i < words.length; i += 2) {
      const high = view.getInt32(4 * i);
      words[i] = view.getInt32(4 * i + 4);
      words[i + 1] = high;
    }
  }
}

/**
 * Converts the whole values in `bytes`, which it may overwrite, into `target` from `at` on.
 * Gives false if a value does not fit the target's type.
 */
export function storeValues(
  bytes: Uint8Array,
  { from, to, bigEndian }: Conversion,
  target: TypedArray,
  at: number,
): boolean {
  const size = sizeOfType(from);
  const aligned = bytes.byteOffset % size === 0 ? bytes : new Uint8Array(bytes);
  if (bigEndian) swapBytes(aligned, size);
  if (from === to) {
    bytesOf(target).set(aligned, at * size);
    return true;
  }
  const { buffer, byteOffset, length } = aligned;
  const values = new STORAGE[from](buffer, byteOffset, length / size);
  if (isBigIntArray(values) && target instanceof Int32Array) {
    return narrow(new Int32Array(buffer, byteOffset, length / 4), target.subarray(at));
  }
  const numbers = isBigIntArray(values) ? toDoubles(values) : values;
  (target as NumberArray).set(numbers, at);
  return to === 'float64' || areEqual(numbers, target as NumberArray, at);
}

/** `halves` holds the low and then the high half of each 64-bit integer. */
function narrow(halves: Int32Array, target: Int32Array): boolean {
  let lost = 0;
  const count = halves.length >> 1;
  for (let i = 0; i < count; i++) {
    const low = halves[2 * i];
    lost |= halves[2 * i + 1] ^ (low >> 31);
    target[i] = low;
  }
  return lost === 0;
}

function toDoubles(values: BigInt64Array | BigUint64Array): Float64Array {
  const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const signed = values instanceof BigInt64Array;
  const doubles = new Float64Array(values.length);
  for (let i = 0; i < doubles.length; i++) {
    const high = halves[2 * i + 1];
    doubles[i] = (signed ? high : high >>> 0) * 2 ** 32 + (halves[2 * i] >>> 0);
  }
  return doubles;
}

function areEqual(values: NumberArray, target: NumberArray, at: number): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== target[at + i]) return false;
  return true;
}

/** Spreads packed bits, the highest bit of each byte first, into one byte each. */
export function unpackBits(packed: Uint8Array, bits: Uint8Array): Uint8Array {
  for (let i = 0; i < bits.length; i++) bits[i] = (packed[i >>> 3] >> (7 - (i & 7))) & 1;
  return bits;
}
