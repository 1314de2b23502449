import { allocateLocal } from '../data/array-types.ts';
import { defineKernel, type Executor, SHARD_SIZE } from './executor.ts';

/**
 * For each key of `width` integers, the index of the first key that equals it. The first integer
 * of a key should be a point id, so that keys which are near in the mesh are near in memory.
 */
export function matchKeys(executor: Executor, keys: Int32Array, width: number): Int32Array {
  const count = keys.length / width;
  const firsts = executor.allocate(Int32Array, count);
  // Equal keys fall in the same part, so the answer does not depend on the number of parts.
  const partBits = count > SHARD_SIZE ? 31 - Math.clz32(executor.threads) : 0;
  executor.run(matchPart, { keys, width, firsts, partBits }, 2 ** partBits, 1);
  return firsts;
}

interface MatchArgs {
  keys: Int32Array;
  width: number;
  firsts: Int32Array;
  partBits: number;
}

/** Runs of 2¹⁰ point ids go to one part, which keeps threads off each other's cache lines. */
const RUN_BITS = 10;
/** A key's first probe is among the 2³ slots of its point; later ones go anywhere. */
const HOME_BITS = 3;
const GOLDEN = 0x9e3779b1;

const matchPart = defineKernel('matchKeys', (args: MatchArgs, part) => {
  const { keys, width, firsts, partBits } = args;
  const partMask = (1 << partBits) - 1;
  let table = emptyTable(firsts.length >> partBits);
  let distinct = 0;
  for (let index = 0; index < firsts.length; index++) {
    if (((keys[width * index] >> RUN_BITS) & partMask) !== part) continue;
    const first = findOrInsert(table, keys, width, index);
    firsts[index] = first;
    if (first === index && 2 * ++distinct > table.length) table = widen(table, keys, width);
  }
});

/** Open addressing with double hashing. A slot holds a key's index plus one. */
function findOrInsert(table: Int32Array, keys: Int32Array, width: number, index: number): number {
  const at = width * index;
  let hash = keys[at];
  for (let k = 1; k < width; k++) hash = Math.imul(Math.imul(hash, 31) + keys[at + k], GOLDEN);
  const mask = table.length - 1;
  const step = (hash >> 4) | 1;
  const home = (keys[at] << HOME_BITS) | (hash >>> (32 - HOME_BITS));
  for (let slot = home & mask; ; slot = (slot + step) & mask) {
    const other = table[slot] - 1;
    if (other < 0) {
      table[slot] = index + 1;
      return index;
    }
    let same = 0;
    while (same < width && keys[width * other + same] === keys[at + same]) same++;
    if (same === width) return other;
  }
}

function widen(table: Int32Array, keys: Int32Array, width: number): Int32Array {
  const wider = allocateLocal(Int32Array, 4 * table.length);
  for (let slot = 0; slot < table.length; slot++) {
    if (table[slot] > 0) findOrInsert(wider, keys, width, table[slot] - 1);
  }
  return wider;
}

/** Fresh pages cost more than clearing old ones, so the table is kept until memory is wanted. */
let spare: WeakRef<Int32Array> | undefined;

function emptyTable(keyCount: number): Int32Array {
  const length = 2 ** (32 - Math.clz32(Math.max(keyCount, 16)));
  const old = spare?.deref();
  if (old && old.length >= length) return old.subarray(0, length).fill(0);
  const table = allocateLocal(Int32Array, length);
  spare = new WeakRef(table);
  return table;
}
