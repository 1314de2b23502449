import { type Bounds, boundsOfPoints } from '../data/bounds.ts';
import type { CellBuffer } from './cell-buffer.ts';
import { encloseField, fieldRange } from './curved/range.ts';
import type { Scheme } from './curved/scheme.ts';

/** A rational cell is no polynomial, but it lies within the box of its control points. */
function polynomialSchemeOf(cell: CellBuffer): Scheme | undefined {
  return cell.rationalWeights ? undefined : cell.element.scheme?.(cell);
}

/**
 * Writes a box that holds the whole cell: the least and greatest x, then y, then z, from `at` on.
 * A curved cell bulges past its points, and its box may be a little larger than it need be.
 */
export function encloseCell(cell: CellBuffer, out: Float64Array, at = 0): void {
  const { coords, size } = cell;
  const scheme = polynomialSchemeOf(cell);
  for (let k = 0; k < 3; k++, at += 2) {
    if (scheme) {
      encloseField(scheme, coords, k, 3, out, at);
      continue;
    }
    out[at] = Infinity;
    out[at + 1] = -Infinity;
    for (let i = k; i < 3 * size; i += 3) {
      out[at] = Math.min(out[at], coords[i]);
      out[at + 1] = Math.max(out[at + 1], coords[i]);
    }
  }
}

/** The least box that holds the whole cell. */
export function cellBounds(cell: CellBuffer): Bounds {
  const { coords, size } = cell;
  const scheme = polynomialSchemeOf(cell);
  if (!scheme) return boundsOfPoints(coords.subarray(0, 3 * size));
  const [x, y, z] = [0, 1, 2].map((k) => fieldRange(scheme, coords, k, 3));
  return [...x, ...y, ...z];
}
