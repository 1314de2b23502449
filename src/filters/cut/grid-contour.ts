/**
 * Contours of a solid grid, after Schroeder, Maynard and Geveci, "Flying Edges" (2015): count each
 * row's crossings and triangles, sum the counts, and let every row write to its own place, so that
 * no edge is ever looked up. Here a point's side is one bit, so each step skips 56 cells at a time.
 */
import type { Vec3 } from '../../data/bounds.ts';
import { CellType } from '../../data/cell-type.ts';
import { CellwrightError } from '../../errors.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { accumulate } from '../../parallel/tally.ts';
import {
  alignWith,
  type Call,
  copyIn,
  copyOut,
  defineWasm,
  type Wasm,
} from '../../parallel/wasm.ts';
import { allocateCells, type CellColumns } from '../output/cell-columns.ts';
import type { DerivedCells } from '../output/derive-mesh.ts';
import { keepPoints } from '../output/sample-points.ts';
import { classifyRows, type RowBits } from './classify-rows.ts';
import { crossValue, type EdgePoints } from './find-fractions.ts';
import { BINARY } from './grid-contour-wasm.ts';
import type { ScalarLevel } from './level.ts';
import { deriveVoxelCase, VOXEL_CASES } from './voxel-cases.ts';

/** A row is the points along i for one j and k, and the cells and edges that start at them. */
interface Rows extends RowBits {
  readonly ny: number;
  readonly nz: number;
  /** For each row, its crossings along i, j and k, and then where their points start. */
  readonly crossings: Int32Array;
  readonly triangles: Int32Array;
}

interface Exports {
  begin: Call<void>;
  countRows: Call<number>;
  writeEdges: Call<void>;
  writeTriangles: Call<number>;
  writeEnds: Call<void>;
}

const open = defineWasm<Exports>(BINARY);

const POINTS_PER_SHARD = 2 ** 16;
/** A cell's place in its row shares a word with its case. */
const LONGEST_ROW = 2 ** 20;

/**
 * Gives nothing if a point is on the level or undefined, if rows are too long, or without
 * WebAssembly. The general algorithm then makes the same triangles, with points in another order.
 */
export function contourGrid(
  workspace: Workspace,
  [nx, ny, nz]: Vec3,
  { scalars, value }: ScalarLevel,
): DerivedCells | undefined {
  if (nx > LONGEST_ROW || !open({})) return undefined;
  const { scratch } = workspace;
  const rowCount = ny * nz;
  const shardRows = Math.ceil(POINTS_PER_SHARD / nx);
  // An even number, so that every row is aligned alike.
  const wordsPerRow = 2 * Math.ceil(nx / 64);
  const above = scratch(Int32Array, rowCount * wordsPerRow);
  const crossings = scratch(Int32Array, 3 * rowCount + 1).fill(0, -1);
  const triangles = scratch(Int32Array, rowCount + 1).fill(0, -1);
  const rows = { scalars, value, nx, ny, nz, wordsPerRow, above, crossings, triangles };
  const tied = scratch(Int32Array, 1).fill(0);
  workspace.run(classifyGrid, { rows, tied }, rowCount, shardRows);
  if (tied[0] !== 0) return undefined;

  workspace.run(countRows, rows, rowCount, shardRows);
  const [[pointCount], [triangleCount]] = [accumulate(crossings), accumulate(triangles)];
  const columns = allocateCells(workspace, [triangleCount, 3 * triangleCount, 0, 0]);
  const edges = scratch(Int32Array, 2 * pointCount);
  const fractions = scratch(Float64Array, pointCount);
  workspace.run(writeRows, { rows, out: { ...columns, edges, fractions } }, rowCount, shardRows);
  return { ...columns, recipe: { ...keepPoints(new Int32Array(0)), edges, fractions } };
}

const classifyGrid = defineKernel(
  'classifyGrid',
  ({ rows, tied }: { rows: Rows; tied: Int32Array }, start, end) => {
    if (tied[0] === 0 && !classifyRows(rows, start, end)) tied[0] = 1;
  },
);

/** Loads the bits of some rows and of the one after them, and those of the same rows a layer up. */
function openRows<Name extends string>(
  { nx, ny, nz, wordsPerRow, above }: Rows,
  start: number,
  end: number,
  sizes: Record<Name, number>,
): Wasm<Exports, Name | 'list' | 'cases'> {
  const bits = 4 * wordsPerRow * (end + 1 - start);
  const wasm = open({ near: bits, far: bits, list: 4 * nx, cases: VOXEL_CASES.length, ...sizes });
  if (!wasm) throw new CellwrightError('too-large', 'Out of memory for the contour of a grid');
  const { at } = wasm;
  const near = copyIn(wasm, at.near, above, wordsPerRow * start, wordsPerRow * (end + 1));
  const far = copyIn(wasm, at.far, above, wordsPerRow * (start + ny), wordsPerRow * (end + ny + 1));
  wasm.exports.begin(nx, ny, nz, 4 * wordsPerRow, at.cases, start, near, far);
  return wasm;
}

/** Runs a loop again until it has met no case that this thread has yet to derive. */
function withCases(wasm: Wasm<Exports, 'cases'>, loop: () => number): void {
  for (;;) {
    wasm.bytes.set(VOXEL_CASES, wasm.at.cases);
    const missing = loop();
    if (missing === 0) return;
    deriveVoxelCase(missing);
  }
}

const countRows = defineKernel('countRows', (rows: Rows, start, end) => {
  const count = end - start;
  const wasm = openRows(rows, start, end, { crossings: 12 * count, triangles: 4 * count });
  const { exports, at } = wasm;
  withCases(wasm, () => exports.countRows(start, end, at.list, at.crossings, at.triangles));
  copyOut(wasm, at.crossings, rows.crossings, 3 * start, 3 * end);
  copyOut(wasm, at.triangles, rows.triangles, start, end);
});

const writeRows = defineKernel(
  'writeRows',
  ({ rows, out }: { rows: Rows; out: CellColumns & EdgePoints }, start, end) => {
    const { ny, crossings, triangles } = rows;
    const { types, offsets, connectivity } = out.cells;
    const [firstPoint, endPoint] = [crossings[3 * start], crossings[3 * end]];
    const [first, stop] = [triangles[start], triangles[end]];
    if (endPoint === firstPoint && stop === first) return;
    const wasm = openRows(rows, start, end, {
      below: 12 * (end + 1 - start),
      above: 12 * (end + 1 - start),
      slots: 48,
      edges: 8 * (endPoint - firstPoint),
      ids: 12 * (stop - first),
      column: 4 * (stop - first),
    });
    const { exports, at } = wasm;
    exports.writeEdges(start, end, at.edges);
    copyOut(wasm, at.edges, out.edges, 2 * firstPoint, 2 * endPoint);
    prefetchValues(rows, start + ny, end + ny, endPoint - firstPoint);
    crossValue(rows.scalars, rows.value, out, firstPoint, endPoint);

    const below = copyIn(wasm, at.below, crossings, 3 * start, 3 * (end + 1));
    const above = copyIn(wasm, at.above, crossings, 3 * (start + ny), 3 * (end + ny + 1));
    const ids = alignWith(at.ids, connectivity, 3 * first);
    const sources = alignWith(at.column, out.sourceCellIds, first);
    withCases(wasm, () =>
      exports.writeTriangles(start, end, at.list, below, above, at.slots, ids, sources),
    );
    copyOut(wasm, ids, connectivity, 3 * first, 3 * stop);
    copyOut(wasm, sources, out.sourceCellIds, first, stop);
    const ends = alignWith(at.column, offsets, first + 1);
    exports.writeEnds(first, stop, ends);
    copyOut(wasm, ends, offsets, first + 1, stop + 1);
    types.fill(CellType.Triangle, first, stop);
  },
);

const CACHE_LINE_BYTES = 64;
const sink = new Float64Array(1);

/**
 * Pulls some rows into the processor's cache, if many edges end there. Memory that is read in order
 * comes several times as fast. The rows where those edges start were pulled in for the layer below.
 */
function prefetchValues(
  { scalars, nx }: Rows,
  start: number,
  end: number,
  edgeCount: number,
): void {
  const step = CACHE_LINE_BYTES / scalars.BYTES_PER_ELEMENT;
  if (4 * edgeCount * step < nx * (end - start)) return;
  let sum = 0;
  for (let id = nx * start, stop = Math.min(nx * end, scalars.length); id < stop; id += step) {
    sum += scalars[id];
  }
  sink[0] = sum;
}
