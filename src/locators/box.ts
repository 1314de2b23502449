/** Boxes that are written in place: six numbers, in the order of `Bounds`. */
import type { Numbers } from '../cells/vectors.ts';

/** Makes a box empty. Returns false, for a caller that says whether it found one. */
export function clearBox(box: Float64Array): false {
  box[0] = box[2] = box[4] = Infinity;
  box[1] = box[3] = box[5] = -Infinity;
  return false;
}

export function growBox(box: Float64Array, by: Numbers, at = 0): void {
  for (let k = 0; k < 6; k += 2) {
    if (by[at + k] < box[k]) box[k] = by[at + k];
    if (by[at + k + 1] > box[k + 1]) box[k + 1] = by[at + k + 1];
  }
}

export function boxesOverlap(a: Numbers, b: Numbers): boolean {
  return (
    a[0] <= b[1] && b[0] <= a[1] && a[2] <= b[3] && b[2] <= a[3] && a[4] <= b[5] && b[4] <= a[5]
  );
}

/** Writes the box of a box's image under three rows of a linear map and a translation. */
export function transformBox(box: Numbers, rows: Numbers, out: Float64Array): void {
  for (let row = 0; row < 3; row++) {
    let min = rows[4 * row + 3];
    let max = min;
    for (let axis = 0; axis < 3; axis++) {
      const factor = rows[4 * row + axis];
      if (factor === 0) continue;
      min += factor * box[2 * axis + (factor > 0 ? 0 : 1)];
      max += factor * box[2 * axis + (factor > 0 ? 1 : 0)];
    }
    out[2 * row] = min;
    out[2 * row + 1] = max;
  }
}
