/**
 * Contours of a solid grid, after Schroeder, Maynard and Geveci, "Flying Edges" (2015): count each
 * row's crossings and triangles, sum the counts, and let every row write to its own place, so that
 * no edge is ever looked up. Here a point's side is one bit, so each step skips 32 cells at a time.
 */
import { crossingFraction } from '../../cells/cut/cut-points.ts';
import type { Vec3 } from '../../data/bounds.ts';
import { CellType } from '../../data/cell-type.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { accumulate } from '../../parallel/tally.ts';
import { allocateCells } from '../output/cell-columns.ts';
import type { DerivedCells } from '../output/derive-mesh.ts';
import { keepPoints } from '../output/sample-points.ts';
import type { ScalarLevel } from './level.ts';
import { CASE_ROOM, VOXEL_CASES, voxelTriangleCount } from './voxel-cases.ts';

/** A row is the points along i for one j and k, and the cells and edges that start at them. */
interface Rows extends ScalarLevel {
  readonly nx: number;
  readonly ny: number;
  readonly nz: number;
  readonly wordsPerRow: number;
  /** A bit for each point that is above the level. A row ends in a spare word. */
  readonly above: Int32Array;
  /** For each row, its crossings along i, j and k, and then where their points start. */
  readonly crossings: Int32Array;
  readonly triangles: Int32Array;
}

const ROWS_PER_SHARD = 256;

/** Gives nothing if a point is on the level or undefined, which takes the general algorithm. */
export function contourGrid(
  workspace: Workspace,
  [nx, ny, nz]: Vec3,
  { scalars, value }: ScalarLevel,
): DerivedCells | undefined {
  const { scratch } = workspace;
  const rowCount = ny * nz;
  const wordsPerRow = ((nx + 31) >> 5) + 1;
  const above = scratch(Int32Array, rowCount * wordsPerRow);
  const crossings = scratch(Int32Array, 3 * rowCount + 1).fill(0);
  const triangles = scratch(Int32Array, rowCount + 1).fill(0);
  const rows = { scalars, value, nx, ny, nz, wordsPerRow, above, crossings, triangles };
  const tied = scratch(Int32Array, 1).fill(0);
  workspace.run(classifyRows, { rows, tied }, rowCount, ROWS_PER_SHARD);
  if (tied[0] !== 0) return undefined;

  workspace.run(countRows, rows, rowCount, ROWS_PER_SHARD);
  const [[pointCount], [triangleCount]] = [accumulate(crossings), accumulate(triangles)];
  const { cells, sourceCellIds } = allocateCells(workspace, [
    triangleCount,
    3 * triangleCount,
    0,
    0,
  ]);
  const { types, offsets, connectivity } = cells;
  const edges = scratch(Int32Array, 2 * pointCount);
  const fractions = scratch(Float64Array, pointCount);
  const out = { types, offsets, connectivity, sourceCellIds, edges, fractions };
  workspace.run(writeRows, { rows, out }, rowCount, ROWS_PER_SHARD);
  return { cells, sourceCellIds, recipe: { ...keepPoints(new Int32Array(0)), edges, fractions } };
}

const classifyRows = defineKernel(
  'classifyRows',
  ({ rows, tied }: { rows: Rows; tied: Int32Array }, start, end) => {
    for (let row = start; row < end && tied[0] === 0; row++) {
      if (!classifyRow(rows, row)) tied[0] = 1;
    }
  },
);

/** Returns whether every point is strictly on one side. */
function classifyRow({ scalars, value, nx, wordsPerRow, above }: Rows, row: number): boolean {
  let id = row * nx;
  const rowEnd = id + nx;
  for (let word = row * wordsPerRow; word < (row + 1) * wordsPerRow; word++) {
    let bits = 0;
    for (let bit = 1, end = Math.min(id + 32, rowEnd); id < end; id++, bit <<= 1) {
      const scalar = scalars[id];
      if (scalar > value) bits |= bit;
      else if (!(scalar < value)) return false;
    }
    above[word] = bits;
  }
  return true;
}

/** The bits of a row's word that stand for one of its first `count` items. */
function maskOf(word: number, count: number): number {
  const rest = count - 32 * word;
  return rest >= 32 ? -1 : ~(-1 << rest);
}

/** A word's points, each replaced by the next along i. */
function nextAlong(above: Int32Array, at: number): number {
  return (above[at] >>> 1) | (above[at + 1] << 31);
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** A bit for each edge along an axis that starts in this word of a row and crosses the level. */
function crossingsOf(rows: Rows, row: number, word: number, axis: number): number {
  const { nx, ny, nz, wordsPerRow, above } = rows;
  const at = row * wordsPerRow + word;
  if (axis === 0) return (above[at] ^ nextAlong(above, at)) & maskOf(word, nx - 1);
  if (axis === 1) return row % ny === ny - 1 ? 0 : above[at] ^ above[at + wordsPerRow];
  return row >= ny * (nz - 1) ? 0 : above[at] ^ above[at + ny * wordsPerRow];
}

/** The cells of the current row that the level crosses: the index along i, and then the case. */
let active = new Int32Array(0);

/** Fills `active`, and returns how much of it. */
function findActiveCells({ nx, ny, nz, wordsPerRow, above }: Rows, row: number): number {
  if (row % ny === ny - 1 || row >= ny * (nz - 1)) return 0;
  if (active.length < 2 * nx) active = new Int32Array(2 * nx);
  let length = 0;
  for (let word = 0, at = row * wordsPerRow; word < wordsPerRow - 1; word++, at++) {
    const up = at + ny * wordsPerRow;
    const c0 = above[at];
    const c1 = nextAlong(above, at);
    const c2 = above[at + wordsPerRow];
    const c3 = nextAlong(above, at + wordsPerRow);
    const c4 = above[up];
    const c5 = nextAlong(above, up);
    const c6 = above[up + wordsPerRow];
    const c7 = nextAlong(above, up + wordsPerRow);
    const mixed = (c0 | c1 | c2 | c3 | c4 | c5 | c6 | c7) ^ (c0 & c1 & c2 & c3 & c4 & c5 & c6 & c7);
    for (let bits = mixed & maskOf(word, nx - 1); bits !== 0; bits &= bits - 1) {
      const i = lowestBit(bits);
      active[length++] = 32 * word + i;
      active[length++] =
        pairAt(c0, c1, i) |
        (pairAt(c2, c3, i) << 2) |
        (pairAt(c4, c5, i) << 4) |
        (pairAt(c6, c7, i) << 6);
    }
  }
  return length;
}

function pairAt(low: number, high: number, bit: number): number {
  return ((low >>> bit) & 1) | (((high >>> bit) & 1) << 1);
}

const countRows = defineKernel('countRows', (rows: Rows, start, end) => {
  for (let row = start; row < end; row++) countRow(rows, row);
});

function countRow(rows: Rows, row: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let count = 0;
    for (let word = 0; word < rows.wordsPerRow - 1; word++) {
      for (let bits = crossingsOf(rows, row, word, axis); bits !== 0; bits &= bits - 1) count++;
    }
    rows.crossings[3 * row + axis] = count;
  }
  let triangles = 0;
  for (let at = findActiveCells(rows, row) - 1; at > 0; at -= 2) {
    triangles += voxelTriangleCount(active[at]);
  }
  rows.triangles[row] = triangles;
}

interface Output {
  readonly types: Uint8Array;
  readonly offsets: Int32Array;
  readonly connectivity: Int32Array;
  readonly sourceCellIds: Int32Array;
  readonly edges: Int32Array;
  readonly fractions: Float64Array;
}

const writeRows = defineKernel(
  'writeRows',
  ({ rows, out }: { rows: Rows; out: Output }, start, end) => {
    out.types.fill(CellType.Triangle, rows.triangles[start], rows.triangles[end]);
    for (let row = start; row < end; row++) {
      if (rows.crossings[3 * row + 3] > rows.crossings[3 * row]) writeCrossings(rows, row, out);
      if (rows.triangles[row + 1] > rows.triangles[row]) writeTriangles(rows, row, out);
    }
  },
);

function writeCrossings(rows: Rows, row: number, { edges, fractions }: Output): void {
  const { scalars, value, nx, ny, wordsPerRow } = rows;
  let point = rows.crossings[3 * row];
  for (let axis = 0, stride = 1; axis < 3; stride *= axis++ === 0 ? nx : ny) {
    for (let word = 0; word < wordsPerRow - 1; word++) {
      for (let bits = crossingsOf(rows, row, word, axis); bits !== 0; bits &= bits - 1) {
        const id = row * nx + 32 * word + lowestBit(bits);
        edges[2 * point] = id;
        edges[2 * point + 1] = id + stride;
        fractions[point++] = crossingFraction(scalars[id] - value, scalars[id + stride] - value);
      }
    }
  }
}

/** The point on each of a voxel's edges, in the order of `voxel-cases.ts`. */
const edgePoints = new Int32Array(12);

function writeTriangles(rows: Rows, row: number, out: Output): void {
  const { nx, ny, crossings } = rows;
  const { offsets, connectivity, sourceCellIds } = out;
  const firstCell = (nx - 1) * (row - Math.floor(row / ny));
  // The next crossing along each line of edges round this row of cells. Only an active cell has any.
  let x0 = crossings[3 * row];
  let x1 = crossings[3 * (row + 1)];
  let x2 = crossings[3 * (row + ny)];
  let x3 = crossings[3 * (row + ny + 1)];
  let y0 = crossings[3 * row + 1];
  let y1 = crossings[3 * (row + ny) + 1];
  let z0 = crossings[3 * row + 2];
  let z1 = crossings[3 * (row + 1) + 2];
  let triangle = rows.triangles[row];
  for (let at = 0, length = findActiveCells(rows, row); at < length; at += 2) {
    const corners = active[at + 1];
    const alongX = corners ^ (corners >> 1);
    const alongY = corners ^ (corners >> 2);
    const alongZ = corners ^ (corners >> 4);
    edgePoints[0] = x0;
    edgePoints[1] = x1;
    edgePoints[2] = x2;
    edgePoints[3] = x3;
    edgePoints[4] = y0;
    edgePoints[6] = y1;
    edgePoints[8] = z0;
    edgePoints[10] = z1;
    x0 += alongX & 1;
    x1 += (alongX >> 2) & 1;
    x2 += (alongX >> 4) & 1;
    x3 += (alongX >> 6) & 1;
    edgePoints[5] = y0 += alongY & 1;
    edgePoints[7] = y1 += (alongY >> 4) & 1;
    edgePoints[9] = z0 += alongZ & 1;
    edgePoints[11] = z1 += (alongZ >> 2) & 1;
    const end = triangle + voxelTriangleCount(corners);
    for (let entry = CASE_ROOM * corners; triangle < end; entry += 3) {
      connectivity[3 * triangle] = edgePoints[VOXEL_CASES[entry]];
      connectivity[3 * triangle + 1] = edgePoints[VOXEL_CASES[entry + 1]];
      connectivity[3 * triangle + 2] = edgePoints[VOXEL_CASES[entry + 2]];
      sourceCellIds[triangle++] = firstCell + active[at];
      offsets[triangle] = 3 * triangle;
    }
  }
}
