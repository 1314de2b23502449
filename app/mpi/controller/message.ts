/** A value as a header, and the bytes of its large arrays, which are never copied. */
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';
import {
  allocateLocal,
  bytesOf,
  type NumericType,
  numericTypeOf,
  STORAGE,
  type TypedArray,
} from '../../../src/data/array-types.ts';
import { isDataObject } from '../../../src/data/data-object.ts';
import { type Packed, pack, unpack } from '../../../src/data/pack.ts';

/** A value that has been received, with where it came from. */
export interface Received<Value> {
  readonly value: Value;
  readonly source: number;
  readonly tag: number;
}

/** Smaller arrays travel inside the header. */
const LEAST_BODY_BYTES = 4096;
const TYPES = [...(Object.keys(STORAGE) as NumericType[]), 'clamped'] as const;
const PACKED = 'cellwright:packed';

/** Rebuilds lists and plain objects, with whatever `replace` has an answer for replaced. */
function substitute(value: unknown, replace: (item: object) => object | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const replaced = replace(value);
  if (replaced) return replaced;
  if (Array.isArray(value)) return value.map((item) => substitute(item, replace));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, substitute(item, replace)]);
  return Object.fromEntries(entries);
}

class Writer extends DefaultSerializer {
  readonly bodies: Uint8Array[] = [];

  _writeHostObject(values: TypedArray): void {
    const type = values instanceof Uint8ClampedArray ? 'clamped' : numericTypeOf(values);
    this.writeUint32(TYPES.indexOf(type));
    this.writeDouble(values.length);
    if (values.byteLength < LEAST_BODY_BYTES) this.writeRawBytes(bytesOf(values));
    else this.bodies.push(bytesOf(values));
  }
}

class Reader extends DefaultDeserializer {
  readonly bodies: Uint8Array[] = [];

  _readHostObject(): ArrayBufferView {
    const type = TYPES[this.readUint32()];
    const values = allocateLocal(STORAGE[type === 'clamped' ? 'uint8' : type], this.readDouble());
    const bytes = bytesOf(values);
    if (bytes.length < LEAST_BODY_BYTES) bytes.set(this.readRawBytes(bytes.length));
    else this.bodies.push(bytes);
    return type === 'clamped' ? new Uint8ClampedArray(values.buffer) : values;
  }
}

/** The parts to send, in order: the header's length, the header, and the bodies. */
export function encodeMessage(value: unknown): Uint8Array[] {
  const writer = new Writer();
  writer.writeHeader();
  writer.writeValue(
    substitute(value, (item) => (isDataObject(item) ? { [PACKED]: pack(item) } : undefined)),
  );
  const header = writer.releaseBuffer();
  return [bytesOf(Float64Array.of(header.length)), header, ...writer.bodies];
}

/** A value that is being received. */
interface Arrival {
  /** To be filled before `finish` is called. */
  readonly bodies: readonly Uint8Array[];
  finish(): unknown;
}

/** @param fill Receives the next part, and returns once it is there. */
export function decodeMessage(fill: (part: Uint8Array) => void): Arrival {
  const length = new Float64Array(1);
  fill(bytesOf(length));
  const header = new Uint8Array(length[0]);
  fill(header);
  const reader = new Reader(header);
  reader.readHeader();
  const value: unknown = reader.readValue();
  return {
    bodies: reader.bodies,
    finish: () =>
      substitute(value, (item) => (PACKED in item ? unpack(item[PACKED] as Packed) : undefined)),
  };
}
