import {
  type Allocate,
  allocator,
  copyArray,
  isTypedArray,
  type TypedArray,
} from '../data/array-types.ts';
import { countSharedBytes, promptCollection } from './shared-garbage.ts';

/** Whether threads can share memory: always in Node, and in pages that are cross-origin isolated. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer === 'function' && globalThis.crossOriginIsolated !== false;
}

let newBytes = 0;

export const allocateShared: Allocate = allocator((byteLength) => {
  newBytes += byteLength;
  countSharedBytes(byteLength);
  return new SharedArrayBuffer(byteLength);
});

/** How much shared memory this thread has allocated since the last call. */
export function takeNewBytes(): number {
  const taken = newBytes;
  newBytes = 0;
  return taken;
}

/** Prompts a collection in this thread, and with its next pass in those that help it. */
export function promptTeamCollection(): void {
  promptCollection();
  newBytes = Infinity;
}

export function isShared(values: TypedArray): boolean {
  return typeof SharedArrayBuffer === 'function' && values.buffer instanceof SharedArrayBuffer;
}

/** Rebuilds plain data with each typed array replaced. An array met twice is replaced once. */
export function mapTypedArrays<T>(data: T, replace: (values: TypedArray) => TypedArray): T {
  const replaced = new Map<TypedArray, TypedArray>();
  const visit = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (isTypedArray(value)) {
      if (!replaced.has(value)) replaced.set(value, replace(value));
      return replaced.get(value);
    }
    if (Array.isArray(value)) return value.map(visit);
    if (Object.getPrototypeOf(value) !== Object.prototype) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visit(item)]));
  };
  return visit(data) as T;
}

/** The same data with every typed array in shared memory. Those already there are not copied. */
export function share<T>(data: T): T {
  return mapTypedArrays(data, (values) =>
    isShared(values) ? values : copyArray(values, allocateShared),
  );
}

/** Tells the garbage collector of the shared arrays in plain data that has just arrived. */
export function received<T>(data: T): T {
  mapTypedArrays(data, (values) => {
    if (isShared(values)) countSharedBytes(values.byteLength);
    return values;
  });
  return data;
}

/** The unshared buffers in plain data, for the transfer list of a message. */
export function transferablesOf(data: unknown): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  mapTypedArrays(data, (values) => {
    if (!isShared(values)) buffers.add(values.buffer as ArrayBuffer);
    return values;
  });
  return [...buffers];
}
