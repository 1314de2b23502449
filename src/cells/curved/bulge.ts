import { type Bounds, diagonalOfBounds, unionOfBounds } from '../../data/bounds.ts';
import { CellCursor, cellSourceOf } from '../../data/cell-source.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { cellBounds, encloseCell } from '../bounds.ts';
import { CellBuffer } from '../cell-buffer.ts';

/** A cell that may reach this part of the diagonal further is not worth measuring. */
const SLACK = 1e-6;

/** Widens a box around the corners of some cells until it holds their true shapes. */
export function coverBulges(dataset: Dataset, cellIds: Int32Array, corners: Bounds): Bounds {
  const cursor = new CellCursor(cellSourceOf(dataset));
  const points = pointSourceOf(dataset);
  const cell = new CellBuffer();
  const box = new Float64Array(6);
  const slack = SLACK * diagonalOfBounds(corners);
  let bounds = corners;
  const isBeyond = (end: number, k: number): boolean =>
    (k & 1 ? end - bounds[k] : bounds[k] - end) > slack;
  for (const id of cellIds) {
    if (id === cursor.cell) continue;
    encloseCell(cell.load(cursor.moveTo(id), points), box);
    if (box.some(isBeyond) && box.every(Number.isFinite)) {
      bounds = unionOfBounds(bounds, cellBounds(cell));
    }
  }
  return bounds;
}
