import { triangulatePolygon } from '../../cells/triangulate-polygon.ts';
import { copyArray, type FloatArray } from '../../data/array-types.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Dataset } from '../../data/dataset.ts';
import { type MeshInit, PolyData } from '../../data/meshes.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { gather, gatherAttributes } from '../output/gather.ts';
import { surfaceFilter } from '../surface.ts';

export function isPolygon(type: number): boolean {
  return type === CellType.Triangle || type === CellType.Quad || type === CellType.Polygon;
}

let corners = new Float64Array(3 * 16);

/** The coordinates of some points, in a buffer that the next call overwrites. */
export function readCorners(
  points: FloatArray,
  ids: ArrayLike<number>,
  start: number,
  size: number,
): Float64Array {
  if (corners.length < 3 * size) corners = new Float64Array(6 * size);
  for (let k = 0; k < size; k++) {
    for (let axis = 0; axis < 3; axis++) corners[3 * k + axis] = points[3 * ids[start + k] + axis];
  }
  return corners;
}

/** A dataset's surface, ghosts included, with the cells of some types split into triangles. */
export function polygonsOf(
  workspace: Workspace,
  input: Dataset,
  split: readonly number[] = [CellType.TriangleStrip],
): PolyData {
  const surface = surfaceFilter.run(input, {}, workspace);
  if (!split.some((type) => surface.cells.types.includes(type))) return surface;
  const { cells, sourceCellIds: parents } = splitCells(workspace, surface, split);
  const follow = (ids?: Int32Array): Int32Array | undefined =>
    ids && gather(workspace, ids, 1, parents);
  return new PolyData({
    ...surface,
    cells,
    cellData: gatherAttributes(workspace, surface.cellData, parents),
    sourceCellIds: follow(surface.sourceCellIds),
    wholeCellIds: follow(surface.wholeCellIds),
    trusted: true,
  });
}

/** A mesh that was made from `polygonsOf`, with its cells traced back to that function's input. */
export function traceToInput(workspace: Workspace, mesh: MeshInit, surface: PolyData): PolyData {
  const [before, after] = [surface.sourceCellIds, mesh.sourceCellIds] as Int32Array[];
  const sourceCellIds = gather(workspace, before, 1, after);
  return new PolyData({ ...mesh, sourceCellIds, trusted: true });
}

function splitCells(
  { scratch, allocate }: Workspace,
  { points, cells: from, cellCount }: PolyData,
  split: readonly number[],
): CellColumns {
  const ids = from.connectivity;
  const types = scratch(Uint8Array, cellCount + ids.length);
  const parents = scratch(Int32Array, types.length);
  const offsets = scratch(Int32Array, types.length + 1).fill(0, 0, 1);
  const connectivity = scratch(Int32Array, 3 * ids.length);
  const triples = scratch(Int32Array, 3 * ids.length);
  let count = 0;
  let at = 0;
  const endCell = (type: number, parent: number): void => {
    types[count] = type;
    parents[count] = parent;
    offsets[++count] = at;
  };
  for (let cell = 0; cell < cellCount; cell++) {
    const type = from.types[cell];
    const start = from.offsets[cell];
    const size = from.offsets[cell + 1] - start;
    if (!split.includes(type)) {
      for (let k = 0; k < size; k++) connectivity[at++] = ids[start + k];
      endCell(type, cell);
      continue;
    }
    const triangleCount =
      type === CellType.TriangleStrip
        ? triangulateStrip(size, triples)
        : triangulatePolygon(readCorners(points, ids, start, size), size, triples);
    for (let k = 0; k < 3 * triangleCount; k += 3) {
      const a = ids[start + triples[k]];
      const b = ids[start + triples[k + 1]];
      const c = ids[start + triples[k + 2]];
      if (a === b || b === c || c === a) continue;
      connectivity[at++] = a;
      connectivity[at++] = b;
      connectivity[at++] = c;
      endCell(CellType.Triangle, cell);
    }
  }
  const cells = {
    types: copyArray(types.subarray(0, count), allocate),
    offsets: copyArray(offsets.subarray(0, count + 1), allocate),
    connectivity: copyArray(connectivity.subarray(0, at), allocate),
  };
  return { cells, sourceCellIds: parents.subarray(0, count) };
}

function triangulateStrip(size: number, out: Int32Array): number {
  for (let i = 0; i < size - 2; i++) {
    out[3 * i] = i + (i & 1);
    out[3 * i + 1] = i + 1 - (i & 1);
    out[3 * i + 2] = i + 2;
  }
  return size - 2;
}
