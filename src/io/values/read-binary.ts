import { bytesOf, STORAGE, type TypedArray } from '../../data/array-types.ts';
import type { Cursor } from '../bytes/cursor.ts';
import type { InputFile } from '../input-file.ts';
import { type Conversion, sizeOfType, storeValues, swapBytes } from './store-values.ts';

/** Bytes that follow one another, as they lie in a file or after decoding. */
export interface ByteStream {
  readonly file: InputFile;
  /** Where the stream has got to in the file. */
  readonly position: number;
  /** No more than this many bytes can follow. */
  readonly available: number;
  /** Gives false if the stream ends before `target` is full. */
  fill(target: Uint8Array): boolean;
}

export function rawStream(cursor: Cursor): ByteStream {
  return {
    file: cursor.file,
    get position(): number {
      return cursor.position;
    },
    get available(): number {
      return cursor.remaining;
    },
    fill(target): boolean {
      if (target.length > cursor.remaining) return false;
      cursor.file.source.readInto(target, cursor.position);
      cursor.position += target.length;
      return true;
    },
  };
}

export interface BinaryRun extends Conversion {
  /** What errors call the values, such as `the array "T"`. */
  readonly label: string;
  readonly count: number;
  /** Whether to leave a zero in the buffer before the values, as lists of offsets need. */
  readonly afterZero?: boolean;
}

export function allocateRun(
  file: InputFile,
  { to, count, afterZero }: Pick<BinaryRun, 'to' | 'count' | 'afterZero'>,
): TypedArray {
  if (!afterZero) return file.allocate(STORAGE[to], count);
  // Two zeros, since V8 copies into shared memory five times as fast at a multiple of eight bytes.
  return file.allocate(STORAGE[to], count + 2).subarray(2);
}

/** Values that need no conversion go straight to their array, in steps of this size. */
const DIRECT_BYTES = 2 ** 23;
/** The others pass through a buffer that stays in the processor's cache. */
const STAGED_BYTES = 2 ** 18;

export function checkAvailable(stream: ByteStream, bytes: number, label: string): void {
  if (bytes <= stream.available) return;
  stream.file.fail(
    `${label} needs ${bytes} bytes, but only ${stream.available} are left; the file may be cut short`,
    stream.position,
  );
}

export function fillOrFail(stream: ByteStream, target: Uint8Array, label: string): void {
  if (stream.fill(target)) return;
  stream.file.fail(
    `${label} ends before all of its bytes; the file may be cut short`,
    stream.position,
  );
}

export function misfitMessage({ label, to }: BinaryRun): string {
  return `${label} holds a value that is not a whole number of type ${to}`;
}

export async function readBinary(stream: ByteStream, run: BinaryRun): Promise<TypedArray> {
  const { file } = stream;
  const { label, count, from, to } = run;
  const size = sizeOfType(from);
  checkAvailable(stream, count * size, label);
  const target = allocateRun(file, run);
  const staging = from === to ? undefined : new Uint8Array(Math.min(STAGED_BYTES, count * size));
  const step = (staging ? STAGED_BYTES : DIRECT_BYTES) / size;
  for (let at = 0; at < count; at += step) {
    const start = stream.position;
    const length = Math.min(step, count - at);
    const bytes = staging?.subarray(0, length * size) ?? bytesOf(target.subarray(at, at + length));
    fillOrFail(stream, bytes, label);
    if (!staging && run.bigEndian) swapBytes(bytes, size);
    if (staging && !storeValues(bytes, run, target, at)) file.fail(misfitMessage(run), start);
    await file.advance(stream.position - start);
  }
  return target;
}
