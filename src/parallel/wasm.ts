/**
 * Runs inner loops in WebAssembly, which has SIMD and checks no bounds. A module sees only its own
 * memory, so values pass through windows there that stay in the processor's cache. That memory
 * belongs to one thread.
 */
import { bytesOf, type TypedArray } from '../data/array-types.ts';
import { whenIdle } from './when-idle.ts';

/** An exported function. Its arguments are described in its source. */
export type Call<Result> = (...numbers: number[]) => Result;

export interface Wasm<Exports, Name extends string> {
  readonly exports: Exports;
  readonly bytes: Uint8Array;
  /** The address of each window. They hold garbage at first. */
  readonly at: Readonly<Record<Name, number>>;
}

/**
 * Lays out windows of the given sizes in bytes, from address 0 on. Gives nothing where WebAssembly
 * is missing, where the page's security policy forbids it, or if there is no memory for the windows.
 */
export type OpenWasm<Exports> = <Name extends string>(
  sizes: Record<Name, number>,
) => Wasm<Exports, Name> | undefined;

const PAGE_BYTES = 2 ** 16;
/** After each window: room to align its contents, and for a last vector that reaches past them. */
const SLACK_BYTES = 128;
/** A memory of up to this size is kept for good. */
const SMALL_BYTES = 2 ** 21;
/** Addresses stay positive as 32-bit integers. */
const MOST_BYTES = 2 ** 30;

/** @param binary The module in base 64. It imports its memory. */
export function defineWasm<Exports>(binary: string): OpenWasm<Exports> {
  let module: WebAssembly.Module | null | undefined;
  let loaded: Omit<Wasm<Exports, never>, 'at'> | undefined;
  const putOffFreeing = whenIdle(() => {
    loaded = undefined;
  });
  // V8 collects garbage for tens of milliseconds before it refuses a memory, so no shard asks again.
  let refusedPages = Infinity;
  const forgetRefusalLater = whenIdle(() => {
    refusedPages = Infinity;
  });
  return <Name extends string>(sizes: Record<Name, number>) => {
    if (typeof WebAssembly === 'undefined') return undefined;
    if (module === undefined) module = compile(binary);
    const at = { ...sizes };
    let end = 0;
    for (const name in sizes) {
      at[name] = end;
      end += 64 * Math.ceil(sizes[name] / 64) + SLACK_BYTES;
    }
    if (!module || end > MOST_BYTES) return undefined;
    if (!loaded || loaded.bytes.length < end) {
      const pages = 2 ** Math.ceil(Math.log2(Math.ceil(end / PAGE_BYTES)));
      if (pages >= refusedPages) return undefined;
      const larger = instantiate<Exports>(module, pages);
      if (!larger) {
        refusedPages = pages;
        forgetRefusalLater();
        return undefined;
      }
      loaded = larger;
    }
    if (loaded.bytes.length > SMALL_BYTES) putOffFreeing();
    return { exports: loaded.exports, bytes: loaded.bytes, at };
  };
}

function compile(binary: string): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(binary), (letter) => letter.charCodeAt(0)));
  } catch {
    return null;
  }
}

/** A memory is replaced and never grown: one detached buffer slows all of a thread's typed arrays. */
function instantiate<Exports>(
  module: WebAssembly.Module,
  pages: number,
): Omit<Wasm<Exports, never>, 'at'> | undefined {
  try {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    return { exports: exports as Exports, bytes: new Uint8Array(memory.buffer) };
  } catch {
    return undefined;
  }
}

/**
 * Where in a window to keep the counterpart of an array, from its item `start` on. V8 copies shared
 * memory by whole words only if both ends are aligned alike, and is five times as slow otherwise.
 */
export function alignWith(window: number, values: TypedArray, start: number): number {
  return window + ((values.byteOffset + start * values.BYTES_PER_ELEMENT) % 8);
}

/** Copies items of an array into a window, and returns their address. */
export function copyIn(
  { bytes }: { bytes: Uint8Array },
  window: number,
  values: TypedArray,
  start: number,
  end: number,
): number {
  const address = alignWith(window, values, start);
  bytes.set(bytesOf(values.subarray(start, end)), address);
  return address;
}

/** Fills items of an array from an address. */
export function copyOut(
  { bytes }: { bytes: Uint8Array },
  address: number,
  values: TypedArray,
  start: number,
  end: number,
): void {
  const size = values.BYTES_PER_ELEMENT;
  bytesOf(values).set(bytes.subarray(address, address + size * (end - start)), size * start);
}

export function wordsAt(
  { bytes }: { bytes: Uint8Array },
  address: number,
  count: number,
): Int32Array {
  return new Int32Array(bytes.buffer, address, count);
}

const loadedFor = new WeakMap<object, Uint8Array>();

/**
 * Copies an array that every shard of a pass reads to address 0, once for each thread.
 * @param args The pass's arguments, which are one object for all of a thread's shards.
 */
export function copyOnce({ bytes }: { bytes: Uint8Array }, args: object, values: TypedArray): void {
  if (loadedFor.get(args) !== bytes) bytes.set(bytesOf(values));
  loadedFor.set(args, bytes);
}
