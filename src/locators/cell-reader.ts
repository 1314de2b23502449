import { encloseCell } from '../cells/bounds.ts';
import { CellBuffer } from '../cells/cell-buffer.ts';
import { type CellPosition, closestOnBoundary, evaluatePosition } from '../cells/position.ts';
import { copyPoint, type Numbers } from '../cells/vectors.ts';
import { CellCursor, type CellSource, cellSourceOf } from '../data/cell-source.ts';
import { CellType } from '../data/cell-type.ts';
import { type Dataset, pointSourceOf } from '../data/dataset.ts';
import { ghostsOf, HIDDEN_CELL, HIDDEN_POINT, REFINED_CELL, UNOWNED_CELL } from '../data/ghosts.ts';
import type { PointSource } from '../data/point-source.ts';
import { clearBox } from './box.ts';

/** What a locator reads of a dataset, as plain data. */
export interface Geometry {
  readonly cells: CellSource;
  readonly points: PointSource;
  readonly cellCount: number;
  /** The ghost bits of a cell that queries pass over. */
  readonly absentBits: number;
  readonly cellGhosts: Uint8Array | undefined;
  readonly pointGhosts: Uint8Array | undefined;
}

export function geometryOf(dataset: Dataset): Geometry {
  return {
    cells: cellSourceOf(dataset),
    points: pointSourceOf(dataset),
    cellCount: dataset.cellCount,
    absentBits: HIDDEN_CELL | REFINED_CELL,
    cellGhosts: ghostsOf(dataset.cellData),
    pointGhosts: ghostsOf(dataset.pointData),
  };
}

/** Without the copies of another piece's cells, which are not drawn either. */
export function drawnGeometryOf(dataset: Dataset): Geometry {
  return { ...geometryOf(dataset), absentBits: UNOWNED_CELL };
}

/** Whether cells of a type lie within the box of the points that they list. */
export function isWithinItsPoints(type: number): boolean {
  return type <= CellType.HexagonalPrism;
}

const foot = new Float64Array(3);

/**
 * Reads one cell at a time. Structures hold blanked cells like any other, and queries pass over
 * them, so a structure depends on no array.
 */
export class CellReader {
  readonly cursor: CellCursor;
  readonly buffer: CellBuffer = new CellBuffer();
  readonly geometry: Geometry;

  constructor(geometry: Geometry) {
    this.geometry = geometry;
    this.cursor = new CellCursor(geometry.cells);
  }

  /** Moves to a cell, and gives its type, which is `Empty` if it is blanked. */
  moveTo(cell: number): number {
    const { absentBits, cellGhosts, pointGhosts } = this.geometry;
    const { type, ids, start, size } = this.cursor.moveTo(cell);
    if (cellGhosts !== undefined && cellGhosts[cell] & absentBits) {
      return CellType.Empty;
    }
    for (let i = start; pointGhosts !== undefined && i < start + size; i++) {
      if (pointGhosts[ids[i]] & HIDDEN_POINT) return CellType.Empty;
    }
    return type;
  }

  /** Loads a cell into `buffer`. False if it is empty or blanked, or a point is not finite. */
  load(cell: number): boolean {
    if (this.moveTo(cell) === CellType.Empty) return false;
    const { coords, size } = this.buffer.load(this.cursor, this.geometry.points);
    let sum = 0;
    for (let i = 0; i < 3 * size; i++) sum += coords[i];
    return size > 0 && Number.isFinite(sum);
  }

  /** Loads a cell, and writes the place on its boundary that is nearest to `x`. */
  placeOnBoundary(cell: number, x: Numbers, out: CellPosition): void {
    this.load(cell);
    closestOnBoundary(this.buffer, x, out);
    // At `x` itself, the weights would extrapolate.
    copyPoint(out.point, 0, foot);
    evaluatePosition(this.buffer, foot, out);
  }

  /** Writes a box that holds a cell. If it is empty or not finite, so is the box: then false. */
  bounds(cell: number, box: Float64Array): boolean {
    const { type, ids, start, size } = this.cursor.moveTo(cell);
    const points = this.geometry.points.explicit;
    if (type === CellType.Empty) return clearBox(box);
    if (points === undefined || !isWithinItsPoints(type)) return this.#boundsOfBuffer(box);
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      let min = Infinity;
      let max = -Infinity;
      for (let i = start; i < start + size; i++) {
        const value = points[3 * ids[i] + axis];
        if (value < min) min = value;
        if (value > max) max = value;
        sum += value;
      }
      box[2 * axis] = min;
      box[2 * axis + 1] = max;
    }
    return (size > 0 && Number.isFinite(sum)) || clearBox(box);
  }

  #boundsOfBuffer(box: Float64Array): boolean {
    encloseCell(this.buffer.load(this.cursor, this.geometry.points), box);
    return Number.isFinite(box[0] + box[1] + box[2] + box[3] + box[4] + box[5]) || clearBox(box);
  }
}
