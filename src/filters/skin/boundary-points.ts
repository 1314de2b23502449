/**
 * Finds the points on a mesh's boundary without looking any face up. Each face has a hash that does
 * not depend on the order of its corners, and is xor-ed into each of them. A face that two cells
 * share cancels, so only points of unshared faces are left with anything. The hash has 64 bits,
 * in two lanes, so the chance that those cancel too is negligible.
 */
import type { Cells } from '../../data/cells.ts';
import { defineKernel, shardCount } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { type Call, copyIn, defineWasm, wordsAt } from '../../parallel/wasm.ts';
import { FaceReader, IS_SOLID } from './face-reader.ts';
import { BINARY } from './sum-faces-wasm.ts';

/** For each point, 1 if it may be a corner of an unshared face. */
export function findBoundaryPoints(
  workspace: Workspace,
  cells: Cells,
  pointCount: number,
): Uint8Array {
  const cellCount = cells.types.length;
  // Each thread has its own sums. Their xor is the same however the cells are dealt out.
  const parts = Math.min(workspace.threads, shardCount(cellCount));
  const sums = Array.from({ length: parts }, () => workspace.scratch(Int32Array, 2 * pointCount));
  workspace.run(sumFaces, { cells, sums }, cellCount, Math.ceil(cellCount / parts) || 1);
  const flags = workspace.scratch(Uint8Array, pointCount);
  if (parts > 0) workspace.run(flagPoints, { sums, flags }, pointCount);
  return flags;
}

/** A face's first lane is the sum of these over its corners. */
export function scramble(id: number): number {
  const once = Math.imul(id + 1, 0x9e3779b1);
  const twice = Math.imul(once ^ (once >>> 15), 0x85ebca6b);
  return twice ^ (twice >>> 13);
}

function secondLane(first: number): number {
  return Math.imul(first ^ (first >>> 15), 0xc2b2ae35);
}

const open = defineWasm<{ addFaces: Call<number> }>(BINARY);
/** The cells that pass through WebAssembly at once. */
const BATCH = 2048;
const WINDOWS = { types: BATCH, offsets: 4 * BATCH, ids: 32 * BATCH };

const sumFaces = defineKernel(
  'sumFaces',
  (args: { cells: Cells; sums: Int32Array[] }, start, end, part) => {
    const { types, offsets, connectivity } = args.cells;
    const out = args.sums[part];
    const wasm = open({ sums: out.byteLength, ...WINDOWS });
    const sums = (wasm ? wordsAt(wasm, 0, out.length) : out).fill(0);
    const reader = new FaceReader(args.cells);
    for (let first = start; first < end; first += BATCH) {
      const stop = Math.min(first + BATCH, end);
      const [firstId, endId] = [offsets[first], offsets[stop]];
      const fast = 4 * (endId - firstId) <= WINDOWS.ids ? wasm : undefined;
      const typesAt = fast ? copyIn(fast, fast.at.types, types, first, stop) - first : 0;
      const offsetsAt = fast ? copyIn(fast, fast.at.offsets, offsets, first, stop) - 4 * first : 0;
      const idsAt = fast
        ? copyIn(fast, fast.at.ids, connectivity, firstId, endId) - 4 * firstId
        : 0;
      for (let cell = first; cell < stop; cell++) {
        if (fast) cell = fast.exports.addFaces(cell, stop, typesAt, offsetsAt, idsAt);
        if (cell < stop && IS_SOLID[types[cell]]) addSolid(sums, reader, cell);
      }
    }
    if (wasm) out.set(sums);
  },
);

function addSolid(sums: Int32Array, reader: FaceReader, cell: number): void {
  for (let face = reader.faceCount(cell) - 1; face >= 0; face--) {
    const size = reader.read(cell, face);
    const { ids } = reader;
    let hash = 0;
    for (let k = 0; k < size; k++) hash = (hash + scramble(ids[k])) | 0;
    for (let k = 0; k < size; k++) {
      sums[2 * ids[k]] ^= hash;
      sums[2 * ids[k] + 1] ^= secondLane(hash);
    }
  }
}

const flagPoints = defineKernel(
  'flagPoints',
  ({ sums, flags }: { sums: Int32Array[]; flags: Uint8Array }, start, end) => {
    const [total, ...others] = sums;
    for (const other of others) for (let i = 2 * start; i < 2 * end; i++) total[i] ^= other[i];
    for (let id = start; id < end; id++)
      flags[id] = Number((total[2 * id] | total[2 * id + 1]) !== 0);
  },
);
