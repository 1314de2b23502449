import {
  allocateLocal,
  isBigIntArray,
  type NumericType,
  STORAGE,
  type TypedArray,
} from '../../data/array-types.ts';
import { quote } from '../../errors.ts';
import { defineKernel, inlineExecutor } from '../../parallel/executor.ts';
import { type Cursor, END } from '../bytes/cursor.ts';
import { isSpace, SPACE } from '../bytes/text.ts';
import { NumberScanner } from './scan-numbers.ts';

const SHARD_BYTES = 2 ** 16;
const SHARDS_PER_THREAD = 16;
const LEAST_WINDOW_BYTES = 2 ** 11;

type Limits = readonly [min: number, max: number] | undefined;

/** The whole numbers that the scanner passes for each type. Bytes may be signed either way. */
const LIMITS_OF: Readonly<Record<NumericType, Limits>> = {
  bit: [0, 1],
  int8: [-(2 ** 7), 2 ** 8 - 1],
  uint8: [-(2 ** 7), 2 ** 8 - 1],
  int16: [-(2 ** 15), 2 ** 15 - 1],
  uint16: [0, 2 ** 16 - 1],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 32 - 1],
  int64: [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  uint64: [0, Number.MAX_SAFE_INTEGER],
  float32: undefined,
  float64: undefined,
};

/** A stretch of text, cut into shards at white space, and room for the numbers in it. */
interface Window {
  text: Uint8Array;
  /** Shard `s` is `text[cuts[s]]` up to `text[cuts[s + 1]]`. */
  cuts: Int32Array;
  /** A number takes two bytes or more, so the numbers of shard `s` go from `cuts[s] >> 1` on. */
  numbers: Float64Array;
  /** For each shard, where it stopped in `text` and in `numbers`. */
  stops: Int32Array;
  limits: Limits;
}

function scan(window: Window, start: number, end: number, most: number): NumberScanner {
  const scanner = new NumberScanner(window.text, start, end, window.numbers, start >> 1);
  const limit = Math.min((start >> 1) + most, window.numbers.length);
  if (window.limits) scanner.scanIntegers(limit, window.limits[0], window.limits[1]);
  else scanner.scanFloats(limit);
  return scanner;
}

const scanShards = defineKernel<Window>('scanNumbers', (window, shard) => {
  const { at, count } = scan(window, window.cuts[shard], window.cuts[shard + 1], SHARD_BYTES ** 2);
  window.stops[2 * shard] = at;
  window.stops[2 * shard + 1] = count;
});

export interface AsciiRun {
  /** What errors call the values, such as `the array "T"`. */
  label: string;
  type: NumericType;
  count: number;
  /** The byte that the text cannot go past. Default: the end of the file. */
  end?: number;
}

/** Parses `count` numbers at the cursor, and leaves it right after the last. */
export async function readAscii(cursor: Cursor, run: AsciiRun): Promise<TypedArray> {
  const { file } = cursor;
  const { type, count, label, end = file.size } = run;
  const room = end - cursor.position;
  if (2 * count - 1 > room) {
    file.fail(`${label} needs ${count} numbers, but only ${room} bytes are left`, cursor.position);
  }
  const target = file.allocate(STORAGE[type], count);
  const window = createWindow(cursor, run);
  let filled = 0;
  let bytesPerNumber = 4;
  while (filled < count) {
    const start = cursor.position;
    const wanted = Math.ceil((count - filled) * bytesPerNumber) + LEAST_WINDOW_BYTES;
    const shards = loadWindow(cursor, window, wanted, end);
    const ahead = shards > 1 && file.reading.executor.threads > 1;
    if (ahead) file.reading.executor.run(scanShards, window, shards, 1);
    const before = filled;
    const runs: Run[] = [];
    let stop = 0;
    for (let shard = 0; shard < shards && stop === window.cuts[shard] && filled < count; shard++) {
      const first = stop >> 1;
      let last = window.stops[2 * shard + 1];
      if (ahead && last - first < count - filled) stop = window.stops[2 * shard];
      else ({ at: stop, count: last } = scan(window, stop, window.cuts[shard + 1], count - filled));
      runs.push([first, last, filled]);
      filled += last - first;
    }
    const executor = ahead ? file.reading.executor : inlineExecutor;
    executor.run(storeRuns, { numbers: window.numbers, target, runs }, runs.length, 1);
    cursor.position = Math.min(start + stop, end);
    if (filled > before) bytesPerNumber = stop / (filled - before);
    if (filled < count && (shards === 0 || stop < window.cuts[shards])) {
      filled = readRefused(cursor, run, target, filled);
    }
    await file.advance(cursor.position - start);
  }
  return target;
}

function createWindow({ file }: Cursor, { type, count }: AsciiRun): Window {
  const { executor } = file.reading;
  const most = SHARD_BYTES * SHARDS_PER_THREAD * executor.threads;
  const size = Math.min(most, 32 * count + LEAST_WINDOW_BYTES);
  // Only a window that can make several shards has to be shared.
  const allocate = size + 1 > SHARD_BYTES ? executor.allocate : allocateLocal;
  const shards = Math.ceil(size / SHARD_BYTES) + 1;
  return {
    text: allocate(Uint8Array, size + 1),
    cuts: allocate(Int32Array, shards + 1),
    numbers: allocate(Float64Array, (size >> 1) + 2),
    stops: allocate(Int32Array, 2 * shards),
    limits: LIMITS_OF[type],
  };
}

/** Loads whole words from the cursor on, and gives the number of shards that they make. */
function loadWindow(cursor: Cursor, { text, cuts }: Window, wanted: number, end: number): number {
  let length = Math.min(wanted, text.length - 1, end - cursor.position);
  if (length <= 0) return 0;
  cursor.file.source.readInto(text.subarray(0, length), cursor.position);
  if (cursor.position + length === end) text[length++] = SPACE;
  while (length > 0 && !isSpace(text[length - 1])) length--;
  let shards = 0;
  for (let cut = 0; cut < length; ) {
    cut = Math.min(cut + SHARD_BYTES, length);
    while (!isSpace(text[cut - 1])) cut++;
    cuts[++shards] = cut;
  }
  return shards;
}

/** Some of a window's numbers, and where they go. */
type Run = readonly [first: number, end: number, at: number];

const storeRuns = defineKernel(
  'storeNumbers',
  (args: { numbers: Float64Array; target: TypedArray; runs: Run[] }, run) => {
    const { target } = args;
    const [first, end, at] = args.runs[run];
    const numbers = args.numbers.subarray(first, end);
    if (!isBigIntArray(target)) target.set(numbers, at);
    else for (let i = 0; i < numbers.length; i++) target[at + i] = BigInt(numbers[i]);
  },
);

/** Takes the 64-bit integers that no double holds. Anything else that the scanner refused is an error. */
function readRefused(cursor: Cursor, run: AsciiRun, target: TypedArray, from: number): number {
  const { label, type, count, end = cursor.file.size } = run;
  let filled = from;
  while (filled < count) {
    const ended = cursor.skipSpace() === END || cursor.position >= end;
    const start = cursor.position;
    if (ended) cursor.file.fail(`${label} ends after ${filled} of its ${count} numbers`, start);
    const word = cursor.word().slice(0, end - start);
    if (isBigIntArray(target) && /^[+-]?\d{1,20}$/.test(word)) {
      target[filled] = BigInt(word);
      if (target[filled] === BigInt(word)) {
        cursor.position = start + word.length;
        filled++;
        continue;
      }
    }
    cursor.position = start;
    if (filled > from) break;
    const expected = LIMITS_OF[type] ? `a whole number of type ${type}` : 'a number';
    cursor.file.fail(
      `expected ${expected} as value ${filled + 1} of ${count} in ${label}, but found ${quote(word)}`,
      start,
    );
  }
  return filled;
}

/** Moves past `most` words without parsing them, or up to `end`, and gives how many there were. */
export async function skipWords(cursor: Cursor, most: number, end: number): Promise<number> {
  let words = 0;
  let inWord = false;
  while (cursor.position < end && most > 0) {
    const start = cursor.position;
    const bytes = cursor.bytes(Math.min(SHARD_BYTES, end - start, 32 * most));
    for (let i = 0; i < bytes.length; i++) {
      const blank = bytes[i] <= SPACE;
      if (inWord && blank && ++words === most) {
        cursor.position = start + i;
        return words;
      }
      inWord = !blank;
    }
    await cursor.file.advance(bytes.length);
  }
  return inWord ? words + 1 : words;
}
