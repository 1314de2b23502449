/** The cells in a region of space, in rising order. */
import type { Bounds, Vec3 } from '../../data/bounds.ts';
import { boxesOverlap } from '../box.ts';
import { CellReader } from '../cell-reader.ts';
import { indexOf, type Located } from '../structure.ts';
import { CellList } from '../structures/search.ts';

export function cellsInBox({ geometry, structure }: Located, bounds: Bounds): Int32Array {
  const found = new CellList();
  if (boxesOverlap(bounds, structure.bounds)) {
    const widened = Float64Array.from(bounds, (value, side) => {
      const [least, most] = structure.bounds.slice(side & ~1);
      return Math.min(Math.max(value, least), most) + (side & 1 ? 1 : -1) * structure.slack;
    });
    indexOf(structure).collect(widened, found);
  }
  const reader = new CellReader(geometry);
  const box = new Float64Array(6);
  return found.ids
    .subarray(0, found.length)
    .filter((cell) => reader.moveTo(cell) && reader.bounds(cell, box) && boxesOverlap(box, bounds))
    .sort();
}

/** A curved cell is judged by its box, and any other by its points. */
export function cellsOnPlane(
  { geometry, structure }: Located,
  origin: Vec3,
  normal: Vec3,
  tolerance: number,
): Int32Array {
  const reader = new CellReader(geometry);
  const cellBox = new Float64Array(6);
  const found = new CellList();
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
  const touches = (cell: number): boolean => {
    const { coords, size, element } = reader.buffer;
    if (element.form === 'curved') return reader.bounds(cell, cellBox) && gapTo(cellBox) <= tolerance;
    let least = Infinity;
    let most = -Infinity;
    for (let at = 0; at < 3 * size; at += 3) {
      let height = 0;
      for (let axis = 0; axis < 3; axis++) height += normal[axis] * (coords[at + axis] - origin[axis]);
      least = Math.min(least, height);
      most = Math.max(most, height);
    }
    return least <= tolerance && most >= -tolerance;
  };
  indexOf(structure).search({
    limit: tolerance + structure.slack,
    rank: gapTo,
    visit(cell) {
      if (reader.load(cell) && touches(cell)) found.add(cell);
    },
  });
  return found.ids.slice(0, found.length).sort();
}
