import type { Allocate } from '../data/array-types.ts';
import { CellCursor } from '../data/cell-source.ts';
import { CellType } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import type { PointSource } from '../data/point-source.ts';
import { CellBuffer } from './cell-buffer.ts';
import { facesOf } from './shape.ts';

/** The same cells, with each convex point set made a polyhedron, for code that sees no points. */
export function hullsAsPolyhedra(cells: Cells, points: PointSource, allocate: Allocate): Cells {
  if (!cells.types.includes(CellType.ConvexPointSet)) return cells;
  const cursor = new CellCursor({ explicit: cells, implicit: undefined });
  const buffer = new CellBuffer();
  const types = allocate(Uint8Array, cells.types.length);
  const cellOffsets = [0];
  const offsets = [0];
  const connectivity: number[] = [];
  for (const [cell, type] of cells.types.entries()) {
    let faces = cells.faces ? facesOf(cells.faces, cell) : [];
    types[cell] = type;
    if (type === CellType.ConvexPointSet) {
      buffer.load(cursor.moveTo(cell), points);
      faces = buffer.faces.map((face) => face.map((corner) => buffer.ids[corner]));
      types[cell] = CellType.Polyhedron;
    }
    for (const face of faces) offsets.push(connectivity.push(...face));
    cellOffsets.push(offsets.length - 1);
  }
  const column = (values: readonly number[]): Int32Array => {
    const array = allocate(Int32Array, values.length);
    array.set(values);
    return array;
  };
  const faces = {
    cellOffsets: column(cellOffsets),
    offsets: column(offsets),
    connectivity: column(connectivity),
  };
  return { ...cells, types, faces };
}
