/** What becomes of cells when their points merge. */
import { simpleLoops, withoutOpposites } from '../../cells/loops.ts';
import { facesOf } from '../../cells/shape.ts';
import { cornerCountOf, faceLoopsOf, type Loop } from '../../cells/topology.ts';
import { copyArray } from '../../data/array-types.ts';
import { CellType, cellTypeInfo, simplestCellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { DUPLICATE_CELL } from '../../data/ghosts.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { matchKeys } from '../../parallel/match-keys.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { scramble } from '../skin/boundary-points.ts';
import { countUp } from './copy-listed-cells.ts';

const SOUND = 0;
const SUSPECT = 1;
const DROPPED = 2;

/**
 * Mends the cells that repeat a point, and leaves out those that have lost a dimension, empty
 * ones, and ghosts of cells that are there. May overwrite `cells.connectivity`.
 */
export function mendCells(
  workspace: Workspace,
  cells: Cells,
  ghosts: Uint8Array | undefined,
): CellColumns {
  const count = cells.types.length;
  const states = workspace.scratch(Uint8Array, count);
  workspace.run(findSuspects, { cells, states }, count);
  if (ghosts) dropDoubles(workspace, cells, ghosts, states);
  if (states.includes(SUSPECT) || states.includes(DROPPED))
    return rewrite(workspace, cells, states);
  return { cells, sourceCellIds: countUp(workspace.allocate(Int32Array, count)) };
}

/** Larger cells are not searched pair by pair. */
const MOST_SEARCHED = 32;

const findSuspects = defineKernel(
  'findSuspectCells',
  ({ cells, states }: { cells: Cells; states: Uint8Array }, start, end) => {
    const { types, offsets, connectivity } = cells;
    for (let cell = start; cell < end; cell++) {
      const stop = offsets[cell + 1];
      let repeats = stop - offsets[cell] > MOST_SEARCHED;
      for (let a = offsets[cell]; a < stop && !repeats; a++) {
        for (let b = a + 1; b < stop; b++) if (connectivity[a] === connectivity[b]) repeats = true;
      }
      states[cell] = types[cell] === CellType.Empty ? DROPPED : repeats ? SUSPECT : SOUND;
    }
  },
);

/** Once pieces are sewn together, a ghost lies on the cell that it copies, or on another ghost. */
function dropDoubles(
  workspace: Workspace,
  cells: Cells,
  ghosts: Uint8Array,
  states: Uint8Array,
): void {
  const { offsets, connectivity } = cells;
  const keys = workspace.scratch(Int32Array, 4 * states.length).fill(0);
  for (let cell = 0; cell < states.length; cell++) {
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
      const id = connectivity[k];
      keys[4 * cell] = Math.max(keys[4 * cell], id);
      keys[4 * cell + 1] += id;
      keys[4 * cell + 2] += scramble(id);
      keys[4 * cell + 3] += scramble(~id);
    }
  }
  const firsts = matchKeys(workspace, keys, 4);
  for (let cell = 0; cell < states.length; cell++) {
    const first = firsts[cell];
    if (first === cell) continue;
    if (ghosts[cell] & DUPLICATE_CELL) states[cell] = DROPPED;
    else if (ghosts[first] & DUPLICATE_CELL) states[first] = DROPPED;
  }
}

interface Mended {
  readonly type: number;
  readonly ids: readonly number[];
  readonly faces?: readonly Loop[];
}

const LEAST_FACES = 4;

/** Never has more points than before. Standard solids keep their repeats, as solvers write them. */
function mend({ types, offsets, connectivity, faces }: Cells, cell: number): Mended | undefined {
  const type = types[cell];
  const ids = Array.from(connectivity.subarray(offsets[cell], offsets[cell + 1]));
  const dimension = cellTypeInfo(type)?.dimension ?? 0;
  if (new Set(ids.slice(0, cornerCountOf(type, ids.length))).size <= dimension) return undefined;
  if (type === CellType.PolyLine) return { type, ids: ids.filter((id, k) => id !== ids[k - 1]) };
  if (type === CellType.Quad || type === CellType.Polygon) {
    const outline = ids.filter((id, k) => id !== ids[(k + 1) % ids.length]);
    if (simpleLoops(outline).length === 0) return undefined;
    const isWhole = outline.length === ids.length;
    return { type: isWhole ? type : simplestCellType(2, outline.length), ids: outline };
  }
  const isPolyhedron = type === CellType.Polyhedron && faces;
  const loops = isPolyhedron
    ? facesOf(faces, cell)
    : faceLoopsOf(type)?.map((loop) => loop.map((corner) => ids[corner]));
  if (dimension < 3 || !loops) return { type, ids };
  const shell = withoutOpposites(loops.flatMap(simpleLoops));
  if (shell.length < LEAST_FACES) return undefined;
  return isPolyhedron ? { type, ids: [...new Set(ids)], faces: shell } : { type, ids };
}

function rewrite({ allocate, scratch }: Workspace, from: Cells, states: Uint8Array): CellColumns {
  const { connectivity } = from;
  const types = scratch(Uint8Array, states.length);
  const sourceCellIds = scratch(Int32Array, states.length);
  const offsets = scratch(Int32Array, states.length + 1).fill(0, 0, 1);
  const faces = { cellOffsets: [0], offsets: [0], connectivity: [] as number[] };
  let count = 0;
  for (let cell = 0, at = 0; cell < states.length; cell++) {
    const mended = states[cell] === SUSPECT ? mend(from, cell) : undefined;
    if (!mended && states[cell] !== SOUND) continue;
    if (mended) for (const id of mended.ids) connectivity[at++] = id;
    else {
      for (let k = from.offsets[cell]; k < from.offsets[cell + 1]; k++) {
        connectivity[at++] = connectivity[k];
      }
    }
    types[count] = mended?.type ?? from.types[cell];
    sourceCellIds[count] = cell;
    offsets[++count] = at;
    if (!from.faces) continue;
    for (const face of mended?.faces ?? facesOf(from.faces, cell)) {
      for (const id of face) faces.connectivity.push(id);
      faces.offsets.push(faces.connectivity.length);
    }
    faces.cellOffsets.push(faces.offsets.length - 1);
  }
  const keep = (ids: number[]): Int32Array => copyArray(Int32Array.from(ids), allocate);
  const cells = {
    types: copyArray(types.subarray(0, count), allocate),
    offsets: copyArray(offsets.subarray(0, count + 1), allocate),
    connectivity: copyArray(connectivity.subarray(0, offsets[count]), allocate),
    faces: from.faces && {
      cellOffsets: keep(faces.cellOffsets),
      offsets: keep(faces.offsets),
      connectivity: keep(faces.connectivity),
    },
  };
  return { cells, sourceCellIds: copyArray(sourceCellIds.subarray(0, count), allocate) };
}
