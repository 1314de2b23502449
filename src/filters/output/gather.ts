import { bytesOf, isTypedArray, storageOf, type TypedArray } from '../../data/array-types.ts';
import { Attributes } from '../../data/attributes.ts';
import type { ArrayValues, DataArray } from '../../data/data-array.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';

/** The same arrays and roles, with other values. */
export function mapAttributes(
  attributes: Attributes,
  valuesOf: (array: DataArray) => ArrayValues,
): Attributes {
  const arrays = [...attributes].map((array) => array.withValues(valuesOf(array)));
  const mapped = new Attributes(attributes.association, undefined, arrays);
  mapped.copyRoles(attributes);
  return mapped;
}

/** The listed tuples of every array. */
export function gatherAttributes(
  executor: Executor,
  from: Attributes,
  ids: Int32Array,
): Attributes {
  return mapAttributes(from, ({ values, components }) =>
    isTypedArray(values)
      ? gather(executor, values, components, ids)
      : gatherText(values, components, ids),
  );
}

export function gatherText(values: readonly string[], width: number, ids: Int32Array): string[] {
  return Array.from(
    { length: width * ids.length },
    (_, i) => values[width * ids[Math.floor(i / width)] + (i % width)],
  );
}

/** The listed tuples, at the start of a new array that has room for `tupleCount`. */
export function gather<T extends TypedArray>(
  executor: Executor,
  values: T,
  components: number,
  ids: Int32Array,
  tupleCount: number = ids.length,
): T {
  const out = executor.allocate(storageOf(values), components * tupleCount);
  const bytes = components * values.BYTES_PER_ELEMENT;
  // Copying words or bytes lets one loop serve every type, and keeps that loop monomorphic.
  if (values.BYTES_PER_ELEMENT >= 4) {
    const args = { from: wordsOf(values), to: wordsOf(out), width: bytes / 4, ids };
    executor.run(gatherWords, args, ids.length);
  } else {
    const args = { from: bytesOf(values), to: bytesOf(out), width: bytes, ids };
    executor.run(gatherBytes, args, ids.length);
  }
  return out;
}

function wordsOf({ buffer, byteOffset, byteLength }: TypedArray): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

interface GatherArgs<T> {
  from: T;
  to: T;
  width: number;
  ids: Int32Array;
}

const gatherWords = defineKernel('gatherWords', (args: GatherArgs<Int32Array>, start, end) => {
  const { from, to, width, ids } = args;
  if (width === 1) for (let i = start; i < end; i++) to[i] = from[ids[i]];
  else if (width === 3) gatherTriples(from, to, ids, start, end);
  else {
    for (let i = start, at = width * start; i < end; i++) {
      for (let k = 0, source = width * ids[i]; k < width; k++) to[at++] = from[source + k];
    }
  }
});

function gatherTriples(
  from: Int32Array,
  to: Int32Array,
  ids: Int32Array,
  start: number,
  end: number,
): void {
  for (let i = start, at = 3 * start; i < end; i++, at += 3) {
    const source = 3 * ids[i];
    to[at] = from[source];
    to[at + 1] = from[source + 1];
    to[at + 2] = from[source + 2];
  }
}

const gatherBytes = defineKernel('gatherBytes', (args: GatherArgs<Uint8Array>, start, end) => {
  const { from, to, width, ids } = args;
  for (let at = width * start; at < width * end; at++) {
    const i = Math.floor(at / width);
    to[at] = from[width * (ids[i] - i) + at];
  }
});
