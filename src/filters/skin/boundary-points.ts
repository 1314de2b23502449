/**
 * Finds the points on a mesh's boundary without looking any face up. Each face has a hash that does
 * not depend on the order of its corners, and is xor-ed into each of them. A face that two cells
 * share cancels, so only points of unshared faces are left with anything. The hash has 64 bits,
 * in two lanes, so the chance that those cancel too is negligible.
 */
import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { defineKernel, shardCount } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { FaceReader, IS_SOLID } from './face-reader.ts';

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

/** Adds the three faces that meet at a corner of a tetrahedron or hexahedron. */
function addCorner(sums: Int32Array, id: number, a: number, b: number, c: number): void {
  sums[2 * id] ^= a ^ b ^ c;
  sums[2 * id + 1] ^= secondLane(a) ^ secondLane(b) ^ secondLane(c);
}

const sumFaces = defineKernel(
  'sumFaces',
  (args: { cells: Cells; sums: Int32Array[] }, start, end, part) => {
    const { types, offsets, connectivity } = args.cells;
    const sums = args.sums[part].fill(0);
    const reader = new FaceReader(args.cells);
    for (let cell = start; cell < end; cell++) {
      const type = types[cell];
      if (type === CellType.Tetra) addTetra(sums, connectivity, offsets[cell]);
      else if (type === CellType.Hexahedron && !isCollapsed(connectivity, offsets[cell])) {
        addHexahedron(sums, connectivity, offsets[cell]);
      } else if (IS_SOLID[type]) addSolid(sums, reader, cell);
    }
  },
);

/** Each face here is named by the corner that it lacks. */
function addTetra(sums: Int32Array, ids: Int32Array, at: number): void {
  const p0 = ids[at];
  const p1 = ids[at + 1];
  const p2 = ids[at + 2];
  const p3 = ids[at + 3];
  const h0 = scramble(p0);
  const h1 = scramble(p1);
  const h2 = scramble(p2);
  const h3 = scramble(p3);
  const f0 = (h1 + h2 + h3) | 0;
  const f1 = (h0 + h2 + h3) | 0;
  const f2 = (h0 + h1 + h3) | 0;
  const f3 = (h0 + h1 + h2) | 0;
  addCorner(sums, p0, f1, f2, f3);
  addCorner(sums, p1, f0, f2, f3);
  addCorner(sums, p2, f0, f1, f3);
  addCorner(sums, p3, f0, f1, f2);
}

/** Whether any edge of a hexahedron joins a point to itself. */
function isCollapsed(ids: Int32Array, at: number): boolean {
  for (let k = 0; k < 4; k++) {
    const next = at + ((k + 1) & 3);
    const lower = ids[at + k];
    const upper = ids[at + k + 4];
    if (lower === upper || lower === ids[next] || upper === ids[next + 4]) return true;
  }
  return false;
}

const hashes = new Int32Array(8);

function addHexahedron(sums: Int32Array, ids: Int32Array, at: number): void {
  for (let k = 0; k < 8; k++) hashes[k] = scramble(ids[at + k]);
  const bottom = (hashes[0] + hashes[1] + hashes[2] + hashes[3]) | 0;
  const top = (hashes[4] + hashes[5] + hashes[6] + hashes[7]) | 0;
  let before = (hashes[3] + hashes[7] + hashes[0] + hashes[4]) | 0;
  for (let k = 0; k < 4; k++) {
    const next = (k + 1) & 3;
    const after = (hashes[k] + hashes[k + 4] + hashes[next] + hashes[next + 4]) | 0;
    addCorner(sums, ids[at + k], before, after, bottom);
    addCorner(sums, ids[at + k + 4], before, after, top);
    before = after;
  }
}

function addSolid(sums: Int32Array, reader: FaceReader, cell: number): void {
  for (let face = reader.faceCount(cell) - 1; face >= 0; face--) {
    const size = reader.read(cell, face);
    const { ids } = reader;
    let hash = 0;
    for (let k = 0; k < size; k++) hash = (hash + scramble(ids[k])) | 0;
    for (let k = 0; k < size; k++) addCorner(sums, ids[k], hash, 0, 0);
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
