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
import { classifyRows, type RowBits } from './classify-rows.ts';
import type { ScalarLevel } from './level.ts';
import { CASE_ROOM, VOXEL_CASES, voxelTriangleCount } from './voxel-cases.ts';

/** A row is the points along i for one j and k, and the cells and edges that start at them. */
interface Rows extends RowBits {
  readonly ny: number;
  readonly nz: number;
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
  // A row ends in a spare word, so that its last word has a next.
  const wordsPerRow = ((nx + 31) >> 5) + 1;
  const above = scratch(Int32Array, rowCount * wordsPerRow);
  const crossings = scratch(Int32Array, 3 * rowCount + 1).fill(0);
  const triangles = scratch(Int32Array, rowCount + 1).fill(0);
  const rows = { scalars, value, nx, ny, nz, wordsPerRow, above, crossings, triangles };
  const tied = scratch(Int32Array, 1).fill(0);
  workspace.run(classifyGrid, { rows, tied }, rowCount, ROWS_PER_SHARD);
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

const classifyGrid = defineKernel(
  'classifyGrid',
  ({ rows, tied }: { rows: Rows; tied: Int32Array }, start, end) => {
    if (tied[0] === 0 && !classifyRows(rows, start, end)) tied[0] = 1;
  },
);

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
  return 31 - Math.clz32(bits & ~((bits - 1) | 0));
}

function bitCount(bits: number): number {
  const pairs = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** How many rows on the next row along j or k is. None for the last, which then crosses nothing. */
function stepOf({ ny, nz }: Rows, row: number, axis: number): number {
  if (axis === 1) return Number(row % ny < ny - 1);
  return axis === 2 && row < ny * (nz - 1) ? ny : 0;
}

/** A bit for each edge along i that starts in this word of a row and crosses the level. */
function crossingsAlong(above: Int32Array, at: number, word: number, nx: number): number {
  return (above[at] ^ nextAlong(above, at)) & maskOf(word, nx - 1);
}

/** The cells of the current row that the level crosses: the index along i, and then the case. */
let activeRoom = new Int32Array(0);

function roomFor({ nx }: Rows): Int32Array {
  if (activeRoom.length < 2 * nx) activeRoom = new Int32Array(2 * nx);
  return activeRoom;
}

/** Fills `active`, and returns how much of it. */
function findActiveCells(rows: Rows, row: number, active: Int32Array): number {
  const { nx, ny, nz, wordsPerRow, above } = rows;
  if (row % ny === ny - 1 || row >= ny * (nz - 1)) return 0;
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
    for (let bits = mixed & maskOf(word, nx - 1); bits !== 0; bits &= (bits - 1) | 0) {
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
  const { nx, wordsPerRow, above, crossings } = rows;
  const toJ = wordsPerRow * stepOf(rows, row, 1);
  const toK = wordsPerRow * stepOf(rows, row, 2);
  for (let word = 0, at = row * wordsPerRow; word < wordsPerRow - 1; word++, at++) {
    crossings[3 * row] += bitCount(crossingsAlong(above, at, word, nx));
    crossings[3 * row + 1] += bitCount(above[at] ^ above[at + toJ]);
    crossings[3 * row + 2] += bitCount(above[at] ^ above[at + toK]);
  }
  const active = roomFor(rows);
  let triangles = 0;
  for (let at = findActiveCells(rows, row, active) - 1; at > 0; at -= 2) {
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
    const { crossings, triangles } = rows;
    out.types.fill(CellType.Triangle, triangles[start], triangles[end]);
    for (let row = start; row < end; row++) {
      if (crossings[3 * row + 3] > crossings[3 * row]) writeEdges(rows, row, out.edges);
      if (triangles[row + 1] > triangles[row]) writeTriangles(rows, row, out);
    }
    writeFractions(rows, out, crossings[3 * start], crossings[3 * end]);
  },
);

function writeEdges(rows: Rows, row: number, edges: Int32Array): void {
  const { nx, wordsPerRow, above } = rows;
  let end = 2 * rows.crossings[3 * row];
  for (let axis = 0; axis < 3; axis++) {
    const step = stepOf(rows, row, axis);
    const stride = axis === 0 ? 1 : step * nx;
    for (let word = 0, at = row * wordsPerRow; word < wordsPerRow - 1; word++, at++) {
      let bits =
        axis === 0
          ? crossingsAlong(above, at, word, nx)
          : above[at] ^ above[at + step * wordsPerRow];
      for (; bits !== 0; bits &= (bits - 1) | 0) {
        const id = row * nx + 32 * word + lowestBit(bits);
        edges[end++] = id;
        edges[end++] = id + stride;
      }
    }
  }
}

/** A loop of its own, without branches to mispredict, has many scattered loads in flight at once. */
function writeFractions(
  rows: Rows,
  { edges, fractions }: Output,
  first: number,
  end: number,
): void {
  const { scalars, value } = rows;
  for (let point = first; point < end; point++) {
    const from = scalars[edges[2 * point]] - value;
    fractions[point] = crossingFraction(from, scalars[edges[2 * point + 1]] - value);
  }
}

/** The point on each of a voxel's edges, in the order of `voxel-cases.ts`. */
const edgePoints = new Int32Array(12);

function writeTriangles(rows: Rows, row: number, out: Output): void {
  const { nx, ny, crossings } = rows;
  const { offsets, connectivity, sourceCellIds } = out;
  const firstCell = (nx - 1) * (row - ((row / ny) | 0));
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
  let id = 3 * triangle;
  const active = roomFor(rows);
  for (let at = 0, length = findActiveCells(rows, row, active); at < length; at += 2) {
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
    const cell = firstCell + active[at];
    const end = triangle + voxelTriangleCount(corners);
    for (let entry = CASE_ROOM * corners; triangle < end; entry += 3) {
      connectivity[id++] = edgePoints[VOXEL_CASES[entry]];
      connectivity[id++] = edgePoints[VOXEL_CASES[entry + 1]];
      connectivity[id++] = edgePoints[VOXEL_CASES[entry + 2]];
      sourceCellIds[triangle++] = cell;
      offsets[triangle] = id;
    }
  }
}
