import { allocateLocal } from '../data/array-types.ts';
import { defineKernel, SHARD_SIZE } from './executor.ts';
import type { Workspace } from './scratch.ts';

/**
 * For each key of `width` integers, the index of the first key that equals it. The first integer
 * of a key should be a point id, so that keys which are near in the mesh are near in memory.
 */
export function matchKeys(workspace: Workspace, keys: Int32Array, width: 2 | 4): Int32Array {
  const count = keys.length / width;
  const firsts = workspace.scratch(Int32Array, count);
  // Equal keys fall in the same part, so the answer does not depend on the number of parts.
  const partBits = count > SHARD_SIZE ? 31 - Math.clz32(workspace.threads) : 0;
  const slots = 2 ** Math.min(33 - Math.clz32(Math.max(count >> partBits, 16)), MOST_SLOT_BITS);
  const tables = Array.from({ length: 2 ** partBits }, () => workspace.scratch(Int32Array, slots));
  workspace.run(matchPart, { keys, width, firsts, tables }, tables.length, 1);
  return firsts;
}

interface MatchArgs {
  keys: Int32Array;
  width: number;
  firsts: Int32Array;
  tables: Int32Array[];
}

/** A table starts with two to four slots for each key, up to this. It is widened when half full. */
const MOST_SLOT_BITS = 24;
/** Runs of 2¹⁰ point ids go to one part, which keeps threads off each other's cache lines. */
const RUN_BITS = 10;
/** A key's first probe is among the 2³ slots of its point; later ones go anywhere. */
const HOME_BITS = 3;
const GOLDEN = -0x61c8864f;

/**
 * Keys go in batches: those of the part are listed without a branch, and their answers are stored in
 * one burst. In a mesh of no helpful order, threads would otherwise fight over every cache line.
 */
const BATCH = 4096;
const own = new Int32Array(BATCH);
const answers = new Int32Array(BATCH);

const matchPart = defineKernel('matchKeys', (args: MatchArgs, part) => {
  const { keys, width, firsts, tables } = args;
  const partBits = 31 - Math.clz32(tables.length);
  let table = tables[part].fill(0);
  let distinct = 0;
  for (let start = 0; start < firsts.length; start += BATCH) {
    const count = listOwn(
      keys,
      width,
      partBits,
      part,
      start,
      Math.min(start + BATCH, firsts.length),
    );
    if (2 * distinct > table.length || distinct + count >= table.length) {
      table = widen(table, keys, width, partBits);
    }
    distinct += matchOwn(table, keys, width, partBits, count);
    for (let i = 0; i < count; i++) firsts[own[i]] = answers[i];
  }
});

function listOwn(
  keys: Int32Array,
  width: number,
  partBits: number,
  part: number,
  start: number,
  end: number,
): number {
  const partMask = (1 << partBits) - 1;
  let count = 0;
  for (let index = start; index < end; index++) {
    own[count] = index;
    count += Number(((keys[width * index] >> RUN_BITS) & partMask) === part);
  }
  return count;
}

/** Returns how many of the listed keys are new. */
function matchOwn(
  table: Int32Array,
  keys: Int32Array,
  width: number,
  partBits: number,
  count: number,
): number {
  let added = 0;
  for (let i = 0; i < count; i++) {
    answers[i] = findOrInsert(table, keys, width, partBits, own[i]);
    added += Number(answers[i] === own[i]);
  }
  return added;
}

/** Open addressing with double hashing. A slot holds a key's index plus one. */
function findOrInsert(
  table: Int32Array,
  keys: Int32Array,
  width: number,
  partBits: number,
  index: number,
): number {
  // A key of two is read twice, which lets one loop without inner loops serve both widths.
  const rest = width - 2;
  const at = width * index;
  const a = keys[at];
  const b = keys[at + 1];
  const c = keys[at + rest];
  const d = keys[at + rest + 1];
  const hash = Math.imul(Math.imul(Math.imul(b, GOLDEN) + c, GOLDEN) + (d ^ a), GOLDEN);
  const mask = table.length - 1;
  // Without the bits that chose the part, which would leave most of its table unused.
  const rank = ((a >> (RUN_BITS + partBits)) << RUN_BITS) | (a & ((1 << RUN_BITS) - 1));
  const home = (rank << HOME_BITS) | (hash >>> (32 - HOME_BITS));
  for (let slot = home & mask; ; slot = (slot + ((hash >> 4) | 1)) & mask) {
    const other = table[slot] - 1;
    if (other < 0) {
      table[slot] = index + 1;
      return index;
    }
    const to = width * other;
    const differs =
      (keys[to] ^ a) | (keys[to + 1] ^ b) | (keys[to + rest] ^ c) | (keys[to + rest + 1] ^ d);
    if (differs === 0) return other;
  }
}

function widen(table: Int32Array, keys: Int32Array, width: number, partBits: number): Int32Array {
  const wider = allocateLocal(Int32Array, 4 * table.length);
  for (let slot = 0; slot < table.length; slot++) {
    if (table[slot] > 0) findOrInsert(wider, keys, width, partBits, table[slot] - 1);
  }
  return wider;
}
