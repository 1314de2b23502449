/** Keeps the structure that a filter built for its input, for the next run on this thread. */
import { bytesOf, type TypedArray } from '../data/array-types.ts';
import type { Dataset } from '../data/dataset.ts';
import { defineKernel, type Executor, shardCount } from '../parallel/executor.ts';
import { mapTypedArrays } from '../parallel/shared-memory.ts';
import { type Geometry, geometryOf } from './cell-reader.ts';
import { buildStructure, type Located, type Structure } from './structure.ts';

interface Kept {
  readonly fingerprint: string;
  readonly structure: Structure;
}

const kept = new WeakMap<object, Kept>();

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
function fingerprintOf(executor: Executor, { cells, points }: Geometry): string {
  const hashes: string[] = [];
  mapTypedArrays({ cells, points }, (values) => {
    hashes.push(hashArray(executor, values));
    return values;
  });
  return hashes.join(';');
}

/** @param owner What the structure is kept for as long as, if the dataset is made for each run. */
export function locate(executor: Executor, dataset: Dataset, owner: object = dataset): Located {
  const geometry = geometryOf(dataset);
  const fingerprint = fingerprintOf(executor, geometry);
  const before = kept.get(owner);
  const structure =
    before?.fingerprint === fingerprint ? before.structure : buildStructure(executor, dataset);
  kept.set(owner, { fingerprint, structure });
  return { geometry, structure };
}
