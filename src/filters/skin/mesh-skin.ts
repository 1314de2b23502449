/** The skin of explicit cells. Only faces whose corners are all on the boundary are compared. */
import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { matchKeys } from '../../parallel/match-keys.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';
import {
  allocateCells,
  CELL_COUNTS,
  CELLS,
  type CellColumns,
  IDS,
} from '../output/cell-columns.ts';
import { findBoundaryPoints, scramble } from './boundary-points.ts';
import { FaceReader, IS_SOLID, WHOLE_CELL } from './face-reader.ts';

const KEY_WIDTH = 4;

export function findMeshSkin(workspace: Workspace, cells: Cells, pointCount: number): CellColumns {
  const { scratch } = workspace;
  const cellCount = cells.types.length;
  const flags = findBoundaryPoints(workspace, cells, pointCount);
  const picked = scratch(Int32Array, cellCount);
  const tally = createTally(workspace, cellCount, 2);
  workspace.run(countCandidates, { cells, flags, picked, tally }, cellCount);
  const [, count] = accumulate(tally, 2);
  const candidates = scratch(Int32Array, 2 * count);
  const keys = scratch(Int32Array, KEY_WIDTH * count).fill(0);
  workspace.run(listCandidates, { cells, flags, picked, tally, candidates, keys }, cellCount);

  // A face is exposed if an odd number of cells have it, so that flat cells leave no holes.
  const firsts = matchKeys(workspace, keys, KEY_WIDTH);
  const exposed = scratch(Uint8Array, count).fill(0);
  for (let i = 0; i < count; i++) exposed[firsts[i]] ^= 1;

  const faces = { cells, candidates, exposed, tally: createTally(workspace, count, CELL_COUNTS) };
  workspace.run(countExposed, faces, count);
  const out = allocateCells(workspace, accumulate(faces.tally, CELL_COUNTS));
  workspace.run(writeExposed, { ...faces, out }, count);
  return out;
}

interface CountArgs {
  cells: Cells;
  flags: Uint8Array;
  /** At the front of each shard's range, its cells that have a candidate face. */
  picked: Int32Array;
  /** For each shard, its picked cells and its candidate faces. */
  tally: Int32Array;
}

/** Reads a face, and returns its size if all its corners are flagged, or else 0. */
function readCandidate(reader: FaceReader, flags: Uint8Array, cell: number, face: number): number {
  const size = reader.read(cell, face);
  for (let k = 0; k < size; k++) if (flags[reader.ids[k]] === 0) return 0;
  return size;
}

const countCandidates = defineKernel('countCandidates', (args: CountArgs, start, end, shard) => {
  const { flags, picked, tally } = args;
  const { types, offsets, connectivity: ids } = args.cells;
  const reader = new FaceReader(args.cells);
  let cells = 0;
  let faces = 0;
  for (let cell = start, at = offsets[start]; cell < end; cell++) {
    const stop = offsets[cell + 1];
    let flagged = 0;
    for (; at + 4 <= stop; at += 4) {
      flagged += flags[ids[at]] + flags[ids[at + 1]] + flags[ids[at + 2]] + flags[ids[at + 3]];
    }
    for (; at < stop; at++) flagged += flags[ids[at]];
    const type = types[cell];
    const before = faces;
    if (IS_SOLID[type] === 0) faces += Number(type !== CellType.Empty);
    else if (flagged >= 3 || type === CellType.Polyhedron) {
      for (let face = reader.faceCount(cell) - 1; face >= 0; face--) {
        if (readCandidate(reader, flags, cell, face) > 0) faces++;
      }
    }
    if (faces > before) picked[start + cells++] = cell;
  }
  tally[2 * shard] = cells;
  tally[2 * shard + 1] = faces;
});

interface ListArgs extends CountArgs {
  /** Pairs of a cell and the index of its face. */
  candidates: Int32Array;
  keys: Int32Array;
}

const listCandidates = defineKernel('listCandidates', (args: ListArgs, start, _, shard) => {
  const { flags, picked, tally, candidates, keys } = args;
  const reader = new FaceReader(args.cells);
  const end = start + tally[2 * shard + 2] - tally[2 * shard];
  let next = tally[2 * shard + 1];
  for (let i = start; i < end; i++) {
    const cell = picked[i];
    const isSolid = IS_SOLID[args.cells.types[cell]] === 1;
    const faceEnd = isSolid ? reader.faceCount(cell) : 0;
    for (let face = isSolid ? 0 : WHOLE_CELL; face < faceEnd; face++) {
      if (isSolid) {
        const size = readCandidate(reader, flags, cell, face);
        if (size === 0) continue;
        writeKey(reader.ids, size, keys, KEY_WIDTH * next);
      } else keys[KEY_WIDTH * next] = ~cell;
      candidates[2 * next] = cell;
      candidates[2 * next++ + 1] = face;
    }
  }
});

/** A face's three least point ids, and a hash of the others that tells single ones apart. */
function writeKey(ids: Int32Array, size: number, keys: Int32Array, at: number): void {
  for (let k = 0; k < 3; k++) {
    let least = k;
    for (let other = k + 1; other < size; other++) if (ids[other] < ids[least]) least = other;
    keys[at + k] = ids[least];
    ids[least] = ids[k];
  }
  for (let k = 3; k < size; k++) keys[at + 3] += scramble(ids[k]);
}

interface ExposedArgs {
  cells: Cells;
  candidates: Int32Array;
  exposed: Uint8Array;
  tally: Int32Array;
}

const countExposed = defineKernel('countExposed', (args: ExposedArgs, start, end, shard) => {
  const { candidates, exposed, tally } = args;
  const reader = new FaceReader(args.cells);
  let faces = 0;
  let ids = 0;
  for (let i = start; i < end; i++) {
    faces += exposed[i];
    if (exposed[i]) ids += reader.read(candidates[2 * i], candidates[2 * i + 1]);
  }
  tally[CELL_COUNTS * shard + CELLS] = faces;
  tally[CELL_COUNTS * shard + IDS] = ids;
});

const writeExposed = defineKernel(
  'writeExposed',
  (args: ExposedArgs & { out: CellColumns }, start, end, shard) => {
    const { candidates, exposed, tally, out } = args;
    const { types, offsets, connectivity } = out.cells;
    const reader = new FaceReader(args.cells);
    let face = tally[CELL_COUNTS * shard + CELLS];
    let at = tally[CELL_COUNTS * shard + IDS];
    for (let i = start; i < end; i++) {
      if (exposed[i] === 0) continue;
      const size = reader.read(candidates[2 * i], candidates[2 * i + 1]);
      for (let k = 0; k < size; k++) connectivity[at++] = reader.ids[k];
      types[face] = reader.type;
      out.sourceCellIds[face] = candidates[2 * i];
      offsets[++face] = at;
    }
  },
);
