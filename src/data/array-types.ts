import { CellwrightError } from '../errors.ts';

export type FloatArray = Float32Array | Float64Array;

/** A typed array whose elements read as `number`. */
export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | FloatArray;

export type TypedArray = NumberArray | BigInt64Array | BigUint64Array;

/** The constructor of a typed array. */
export interface TypedArrayType<T extends TypedArray = TypedArray> {
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Makes a zeroed typed array, in plain or in shared memory. */
export type Allocate = <T extends TypedArray>(type: TypedArrayType<T>, length: number) => T;

/** The element type of an array. A `bit` array holds one 0 or 1 in each byte of a `Uint8Array`. */
export type ValueType = NumericType | 'string';

export type NumericType =
  | 'bit'
  | 'int8'
  | 'uint8'
  | 'int16'
  | 'uint16'
  | 'int32'
  | 'uint32'
  | 'int64'
  | 'uint64'
  | 'float32'
  | 'float64';

/** The typed array that stores each numeric type. */
export const STORAGE: Readonly<Record<NumericType, TypedArrayType>> = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
  bit: Uint8Array,
};

/** The least and the greatest `number` that a type can hold. */
export function limitsOf(type: NumericType): readonly [least: number, most: number] {
  if (type === 'bit') return [0, 1];
  if (type === 'float32' || type === 'float64') return [-Infinity, Infinity];
  const signed = type.startsWith('int');
  const end = 2 ** (8 * STORAGE[type].BYTES_PER_ELEMENT - Number(signed));
  return [signed ? -end : 0, end - Math.max(1, (end * Number.EPSILON) / 2)];
}

/** Compares by tag, so that Node's `Buffer` and arrays from another realm are recognised. */
export function numericTypeOf(values: TypedArray): NumericType {
  const tag = values[Symbol.toStringTag] as string | undefined;
  const type = tag?.replace(/^Big|Clamped|Array$/g, '').toLowerCase() ?? '';
  if (!Object.hasOwn(STORAGE, type)) {
    throw new CellwrightError('bad-data', `Values cannot be stored in a ${tag ?? typeof values}`);
  }
  return type as NumericType;
}

export function storageOf<T extends TypedArray>(values: T): TypedArrayType<T> {
  return STORAGE[numericTypeOf(values)] as TypedArrayType<T>;
}

export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value) && !(value instanceof DataView);
}

export function isFloatArray(values: unknown): values is FloatArray {
  return values instanceof Float32Array || values instanceof Float64Array;
}

export function isBigIntArray(values: unknown): values is BigInt64Array | BigUint64Array {
  return values instanceof BigInt64Array || values instanceof BigUint64Array;
}

/** The bytes of a typed array, without a copy. */
export function bytesOf(values: TypedArray): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

function deviceBytes(): number {
  const { navigator } = globalThis as { navigator?: { deviceMemory?: number } };
  return (navigator?.deviceMemory ?? Infinity) * 2 ** 30;
}

/** An allocator over one kind of buffer, which reports exhausted memory as a `too-large` error. */
export function allocator(createBuffer: (byteLength: number) => ArrayBufferLike): Allocate {
  return (type, length) => {
    const byteLength = length * type.BYTES_PER_ELEMENT;
    try {
      // A browser grants more than the device has, and the tab dies when that memory is touched.
      if (byteLength > deviceBytes()) throw new RangeError('The device has less memory than that');
      return new type(createBuffer(byteLength));
    } catch (cause) {
      const megabytes = Math.round(byteLength / 2 ** 20);
      throw new CellwrightError(
        'too-large',
        `Out of memory for an array of ${megabytes} MB; use smaller data, or work on it in pieces`,
        {
          cause,
        },
      );
    }
  };
}

/** Allocates in memory that belongs to the calling thread. */
export const allocateLocal: Allocate = allocator((byteLength) => new ArrayBuffer(byteLength));

export function copyArray<T extends TypedArray>(values: T, allocate: Allocate = allocateLocal): T {
  const copy = allocate(storageOf(values), values.length);
  bytesOf(copy).set(bytesOf(values));
  return copy;
}
