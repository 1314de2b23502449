/** The cells in a region of space, in rising order. */
import type { Bounds, Vec3 } from '../../data/bounds.ts';
import { CellType } from '../../data/cell-type.ts';
import { CellReader } from '../cell-reader.ts';
import { indexOf, type Located } from '../structure.ts';
import { CellList } from '../structures/search.ts';

/** @param gapTo Above `limit` for a box that cannot hold a wanted cell. */
function listCells(
  { geometry, structure }: Located,
  limit: number,
  gapTo: (box: Float64Array) => number,
  isWanted: (reader: CellReader, cell: number) => boolean,
): Int32Array {
  const reader = new CellReader(geometry);
  const found = new CellList();
  indexOf(structure).search({
    limit: limit + structure.slack,
    rank: gapTo,
    visit(cell) {
      if (isWanted(reader, cell)) found.add(cell);
    },
  });
  return found.ids.slice(0, found.length).sort();
}

const cellBox = new Float64Array(6);

export function cellsInBox(located: Located, bounds: Bounds): Int32Array {
  const gapTo = (box: Float64Array): number => {
    let gap = 0;
    for (let at = 0; at < 6; at += 2) {
      gap = Math.max(gap, box[at] - bounds[at + 1], bounds[at] - box[at + 1]);
    }
    return gap;
  };
  const overlaps = (reader: CellReader, cell: number): boolean =>
    reader.moveTo(cell) !== CellType.Empty && reader.bounds(cell, cellBox) && gapTo(cellBox) === 0;
  return listCells(located, 0, gapTo, overlaps);
}

/** A curved cell is judged by its box, and any other by its points. */
export function cellsOnPlane(
  located: Located,
  origin: Vec3,
  normal: Vec3,
  tolerance: number,
): Int32Array {
  const gapTo = (box: Float64Array): number => {
    let height = 0;
    let spread = 0;
    for (let axis = 0; axis < 3; axis++) {
      const half = (box[2 * axis + 1] - box[2 * axis]) / 2;
      height += normal[axis] * (box[2 * axis] - origin[axis] + half);
      spread += Math.abs(normal[axis]) * half;
    }
    return Math.abs(height) - spread;
  };
  const touches = (reader: CellReader, cell: number): boolean => {
    if (!reader.load(cell)) return false;
    const { coords, size, element } = reader.buffer;
    if (element.form === 'curved')
      return reader.bounds(cell, cellBox) && gapTo(cellBox) <= tolerance;
    let least = Infinity;
    let most = -Infinity;
    for (let at = 0; at < 3 * size; at += 3) {
      let height = 0;
      for (let axis = 0; axis < 3; axis++)
        height += normal[axis] * (coords[at + axis] - origin[axis]);
      least = Math.min(least, height);
      most = Math.max(most, height);
    }
    return least <= tolerance && most >= -tolerance;
  };
  return listCells(located, tolerance, gapTo, touches);
}
