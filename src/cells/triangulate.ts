/**
 * Splits any cell into simplices. A solid's faces are split by their point ids, so neighbours
 * agree, and the triangles are then joined to one corner that sees them all.
 */
import { CellType } from '../data/cell-type.ts';
import type { CellBuffer } from './cell-buffer.ts';
import { fillHollow } from './fill-hollow.ts';
import type { Simplices } from './split-face.ts';
import { cornerCountOf } from './topology.ts';
import { signedVolume, squaredReach } from './vectors.ts';

/** A volume this small, relative to the cube of the cell's size, is none. */
const FLAT = 1e-13;

/** Writes simplices of the cell's own dimension. Those of an inside-out solid are turned right. */
export function triangulateCell(cell: CellBuffer, out: Simplices): void {
  const width = cell.dimension + 1;
  out.clear(width);
  const own = cell.element.simplices?.(cell);
  if (own || width < 4) {
    const list = own ?? cell.shell.corners;
    const end = own ? own.length : width * cell.shell.count;
    for (let at = 0; at < end; at += width) {
      out.add(list[at], list[at + 1] ?? 0, list[at + 2] ?? 0, list[at + 3] ?? 0);
    }
  } else if (cell.type !== CellType.Tetra) tetrahedralize(cell, out);
  else if (signedVolume(cell.coords, 0, 1, 2, 3) < 0) out.add(0, 2, 1, 3);
  else out.add(0, 1, 2, 3);
}

function tetrahedralize(cell: CellBuffer, out: Simplices): void {
  const { ids, coords, shell, size } = cell;
  if (shell.count === 0) return;
  const corners = cornerCountOf(cell.type, size);
  const least = FLAT * squaredReach(coords, size) ** 1.5;
  let first = shell.corners[0];
  for (let at = 1; at < 3 * shell.count; at++) {
    if (ids[shell.corners[at]] < ids[first]) first = shell.corners[at];
  }
  if (joinTo(cell, first, out) > least) return;
  const sign = Math.sign(volumeOf(coords, out));
  if (sign < 0 && joinTo(cell, first, out, sign) > least) return;
  for (let apex = 0; apex < corners; apex++) if (joinTo(cell, apex, out, sign) > least) return;
  if (Math.abs(sign) === 1 && fillHollow(cell, sign, least, out)) return;
  joinTo(cell, first, out, sign);
}

function volumeOf(coords: Float64Array, { corners: c, count }: Simplices): number {
  let volume = 0;
  for (let at = 0; at < 4 * count; at += 4) {
    volume += signedVolume(coords, c[at], c[at + 1], c[at + 2], c[at + 3]);
  }
  return volume;
}

/** Joins a corner to each triangle that lacks it. `sign` is the cell's. Returns the least volume. */
function joinTo(
  { ids, coords, shell }: CellBuffer,
  apex: number,
  out: Simplices,
  sign = 1,
): number {
  const id = ids[apex];
  let least = Infinity;
  out.clear(4);
  for (let at = 0; at < 3 * shell.count; at += 3) {
    const a = shell.corners[at];
    const b = shell.corners[at + 1];
    const c = shell.corners[at + 2];
    if (ids[a] === id || ids[b] === id || ids[c] === id) continue;
    if (sign < 0) out.add(a, b, c, apex);
    else out.add(a, c, b, apex);
    least = Math.min(least, sign * signedVolume(coords, a, c, b, apex));
  }
  return least;
}
