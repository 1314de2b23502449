import { CellType, cellTypeInfo } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import { type PointSource, readPoint } from '../data/point-source.ts';

/** A dataset's boundary cells over the dataset's own point ids, and the cell that each is from. */
export interface Skin {
  readonly cells: Cells;
  readonly sourceCellIds: Int32Array;
}

/** Points, segments or polygons. Piece `p` has the corners `offsets[p]` up to `offsets[p + 1]`. */
export interface Pieces {
  readonly offsets: Int32Array;
  /** For each corner, its point in the dataset. */
  readonly pointIds: Int32Array;
  /** For each piece, its cell in the dataset. */
  readonly cellIds: Int32Array;
}

export interface SplitSkin {
  readonly vertices: Pieces;
  readonly segments: Pieces;
  readonly polygons: Pieces;
  /** The box around all pieces, in the order of `Bounds`. */
  readonly box: Float64Array;
}

/** Grows the box that starts at `box[at]` to hold a point. */
export function growBox(box: Float64Array, at: number, coords: Float64Array, start: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const value = coords[start + axis];
    if (value < box[at + 2 * axis]) box[at + 2 * axis] = value;
    if (value > box[at + 2 * axis + 1]) box[at + 2 * axis + 1] = value;
  }
}

export function largestPiece(offsets: Int32Array): number {
  let largest = 0;
  for (let i = 1; i < offsets.length; i++) largest = Math.max(largest, offsets[i] - offsets[i - 1]);
  return largest;
}

/**
 * Breaks poly-vertices, poly-lines and strips into their pieces, sorts all pieces by dimension,
 * and leaves out those that have a non-finite corner.
 */
export function splitSkin(skin: Skin, points: PointSource): SplitSkin {
  const { types, offsets, connectivity } = skin.cells;
  const lists = allocateLists(skin.cells);
  const box = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity);
  const coords = new Float64Array(3 * largestPiece(offsets));
  for (let cell = 0; cell < types.length; cell++) {
    const dimension = dimensionOf(types[cell]);
    const end = offsets[cell + 1];
    const size = pieceSize(types[cell], dimension, end - offsets[cell]);
    for (let start = offsets[cell]; start + size <= end; start++) {
      if (!readFinite(points, connectivity, start, size, coords)) continue;
      for (let corner = 0; corner < size; corner++) growBox(box, 0, coords, 3 * corner);
      append(lists[dimension], connectivity, start, size, skin.sourceCellIds[cell]);
      // Every other triangle of a strip runs the wrong way round.
      if (dimension === 2 && (start - offsets[cell]) % 2 === 1) turnLastTriangle(lists[2]);
    }
  }
  const [vertices, segments, polygons] = lists.map((list) => ({
    offsets: list.offsets.subarray(0, list.count + 1),
    pointIds: list.pointIds.subarray(0, list.offsets[list.count]),
    cellIds: list.cellIds.subarray(0, list.count),
  }));
  return { vertices, segments, polygons, box };
}

interface PieceList extends Pieces {
  count: number;
}

function dimensionOf(type: number): number {
  return cellTypeInfo(type)?.dimension ?? 0;
}

function turnLastTriangle({ offsets, pointIds, count }: PieceList): void {
  const at = offsets[count - 1];
  const first = pointIds[at];
  pointIds[at] = pointIds[at + 1];
  pointIds[at + 1] = first;
}

/** Every run of this many consecutive points of a cell is a piece. */
function pieceSize(type: number, dimension: number, cellSize: number): number {
  if (dimension < 2 || type === CellType.TriangleStrip) return dimension + 1;
  return Math.max(cellSize, 3);
}

function allocateLists({ types, offsets }: Cells): PieceList[] {
  const pieces = [0, 0, 0];
  const corners = [0, 0, 0];
  for (let cell = 0; cell < types.length; cell++) {
    const dimension = dimensionOf(types[cell]);
    const cellSize = offsets[cell + 1] - offsets[cell];
    const size = pieceSize(types[cell], dimension, cellSize);
    const count = Math.max(cellSize - size + 1, 0);
    pieces[dimension] += count;
    corners[dimension] += count * size;
  }
  return pieces.map((count, dimension) => ({
    offsets: new Int32Array(count + 1),
    pointIds: new Int32Array(corners[dimension]),
    cellIds: new Int32Array(count),
    count: 0,
  }));
}

/** Reads the positions of a run of point ids, and tells whether all of them are finite. */
export function readFinite(
  points: PointSource,
  ids: Int32Array,
  start: number,
  size: number,
  coords: Float64Array,
): boolean {
  let sum = 0;
  for (let corner = 0; corner < size; corner++) {
    readPoint(points, ids[start + corner], coords, 3 * corner);
    sum += coords[3 * corner] + coords[3 * corner + 1] + coords[3 * corner + 2];
  }
  return Number.isFinite(sum);
}

function append(list: PieceList, ids: Int32Array, start: number, size: number, cell: number): void {
  const at = list.offsets[list.count];
  for (let corner = 0; corner < size; corner++) list.pointIds[at + corner] = ids[start + corner];
  list.cellIds[list.count++] = cell;
  list.offsets[list.count] = at + size;
}
