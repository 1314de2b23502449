import type { TypedArray } from '../../data/array-types.ts';

const VALUES_PER_CHUNK = 2 ** 14;

function formatDouble(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : String(value);
  if (Number.isNaN(value)) return 'nan';
  return value > 0 ? 'inf' : '-inf';
}

/** Nine digits always tell a float from its neighbours, and fewer mostly do. */
function formatFloat(value: number): string {
  if (!Number.isFinite(value) || value === 0) return formatDouble(value);
  for (let digits = 6; ; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (digits === 9 || Math.fround(rounded) === value) return String(rounded);
  }
}

/** Prints the value at an index in few digits, which read back as exactly that value. */
export function formatterOf(values: TypedArray): (index: number) => string {
  if (values instanceof Float32Array) return (index) => formatFloat(values[index]);
  if (values instanceof Float64Array) return (index) => formatDouble(values[index]);
  return (index) => String(values[index]);
}

/** Joins many short texts into chunks of a useful size. */
export function* formatEach(count: number, format: (index: number) => string): Generator<string> {
  for (let start = 0; start < count; start += VALUES_PER_CHUNK) {
    let text = '';
    for (let i = start; i < Math.min(start + VALUES_PER_CHUNK, count); i++) text += format(i);
    yield text;
  }
}

/** Every line ends with a newline. */
export function formatNumbers(values: TypedArray, perLine: number = 9): Generator<string> {
  const format = formatterOf(values);
  const last = values.length - 1;
  return formatEach(
    values.length,
    (i) => format(i) + (i === last || (i + 1) % perLine === 0 ? '\n' : ' '),
  );
}

/** Packs one byte for each bit into eight bits a byte, the highest first. */
export function packBits(bits: Uint8Array): Uint8Array {
  const packed = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) if (bits[i]) packed[i >>> 3] |= 0x80 >> (i & 7);
  return packed;
}
