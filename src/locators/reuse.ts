/** Uses a structure again for as long as it holds, and never longer. */
import { bytesOf, type TypedArray } from '../data/array-types.ts';
import type { CellSource } from '../data/cell-source.ts';
import type { Dataset } from '../data/dataset.ts';
import type { PointSource } from '../data/point-source.ts';
import { defineKernel, type Executor, shardCount } from '../parallel/executor.ts';
import { mapTypedArrays } from '../parallel/shared-memory.ts';
import { geometryOf } from './cell-reader.ts';
import { buildStructure, type Located, refitStructure, type Structure } from './structure.ts';

/** Hashes of what a structure was built from. */
interface Fingerprints {
  readonly cells: string;
  readonly points: string;
}

export interface Fingerprinted extends Fingerprints {
  readonly structure: Structure;
}

/** Without its structure, a refit has to start from nothing. */
export type Earlier = Fingerprints & { readonly structure?: Structure };

/** None if the earlier structure still holds. */
export type Renewal = (Fingerprinted & { readonly isRefit: boolean }) | undefined;

const WORDS_PER_SHARD = 2 ** 18;
const ODD = 0x9e3779b1;

/** Each step can be undone, so a change of one word always changes the hash. */
function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, ODD);
  return product ^ (product >>> 15);
}

/** Four hashes side by side keep the processor busy. */
const hashWords = defineKernel(
  'hashWords',
  ({ words, hashes }: { words: Int32Array; hashes: Int32Array }, start, end, shard) => {
    let [a, b, c, d] = [1, 2, 3, 4];
    let at = start;
    for (; at + 3 < end; at += 4) {
      a = mix(a, words[at]);
      b = mix(b, words[at + 1]);
      c = mix(c, words[at + 2]);
      d = mix(d, words[at + 3]);
    }
    for (; at < end; at++) a = mix(a, words[at]);
    hashes.set([a, b, c, d], 4 * shard);
  },
);

function hashArray(executor: Executor, values: TypedArray): string {
  const bytes = bytesOf(values);
  const head = Math.min(-bytes.byteOffset & 3, bytes.length);
  const count = (bytes.length - head) >>> 2;
  const hashes = executor.allocate(Int32Array, 4 * shardCount(count, WORDS_PER_SHARD));
  if (count > 0) {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset + head, count);
    executor.run(hashWords, { words, hashes }, count, WORDS_PER_SHARD);
  }
  return [count, bytes.subarray(0, head), hashes, bytes.subarray(head + 4 * count)].join(' ');
}

/** Arrays can be changed in place without a sign, so only their contents can vouch for them. */
function fingerprintOf(executor: Executor, source: CellSource | PointSource): string {
  const hashed = mapTypedArrays(
    source,
    (values) => hashArray(executor, values) as unknown as TypedArray,
  );
  return JSON.stringify(hashed);
}

/** Keeps a structure if only arrays changed, refits it if points moved, and else builds one. */
export function renewStructure(executor: Executor, dataset: Dataset, earlier?: Earlier): Renewal {
  const geometry = geometryOf(dataset);
  const [cells, points] = [geometry.cells, geometry.points].map((source) =>
    fingerprintOf(executor, source),
  );
  const isRefit = earlier?.cells === cells;
  if (isRefit && earlier.points === points) return undefined;
  const structure =
    isRefit && earlier.structure
      ? refitStructure(executor, dataset, earlier.structure)
      : buildStructure(executor, dataset);
  return { cells, points, structure, isRefit };
}

const kept = new WeakMap<object, Fingerprinted>();

/**
 * A filter's input, with the structure of its last run on this thread if that still holds.
 * @param owner What the structure is kept for as long as, if the dataset is made for each run.
 */
export function locate(executor: Executor, dataset: Dataset, owner: object = dataset): Located {
  const renewal = renewStructure(executor, dataset, kept.get(owner));
  if (renewal) kept.set(owner, renewal);
  return { geometry: geometryOf(dataset), structure: (kept.get(owner) as Fingerprinted).structure };
}
