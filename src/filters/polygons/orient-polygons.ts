import type { FloatArray } from '../../data/array-types.ts';
import type { Cells } from '../../data/cells.ts';
import { ghostsOf, UNOWNED_CELL } from '../../data/ghosts.ts';
import type { PolyData } from '../../data/meshes.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { BOUNDARY, type PolygonLinks, windsAgainstMate } from './link-polygons.ts';

const UNSEEN = 2;

/**
 * A 1 for each cell that must be turned over to agree with its neighbours. Each sheet that hangs
 * together by edges of two faces follows most of its faces, or faces outwards if it is closed and
 * `outward` is set.
 */
export function orientPolygons(
  { scratch }: Workspace,
  surface: PolyData,
  { mates, cellIds }: PolygonLinks,
  outward: boolean,
): Uint8Array {
  const { offsets, connectivity: ids } = surface.cells;
  const ghosts = ghostsOf(surface.cellData);
  const turns = scratch(Uint8Array, surface.cellCount).fill(UNSEEN);
  const sheet = scratch(Int32Array, surface.cellCount);
  for (let seed = 0; seed < turns.length; seed++) {
    if (turns[seed] !== UNSEEN) continue;
    turns[seed] = 0;
    sheet[0] = seed;
    let size = 1;
    let votes = 0;
    let isClosed = true;
    for (let i = 0; i < size; i++) {
      const cell = sheet[i];
      if (!(ghosts && ghosts[cell] & UNOWNED_CELL)) votes += 1 - 2 * turns[cell];
      for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) {
        if (mates[corner] === BOUNDARY) isClosed = false;
        if (mates[corner] < 0) continue;
        const other = cellIds[mates[corner]];
        if (turns[other] !== UNSEEN) continue;
        turns[other] = turns[cell] ^ Number(windsAgainstMate(mates, ids, corner));
        sheet[size++] = other;
      }
    }
    const isSolid = outward && isClosed && size > 1;
    const volume = isSolid
      ? volumeInside(surface.points, surface.cells, sheet.subarray(0, size), turns)
      : 0;
    if ((volume || votes) < 0) for (let i = 0; i < size; i++) turns[sheet[i]] ^= 1;
  }
  return turns;
}

/** Six times the signed volume, measured from one of the sheet's own points. */
function volumeInside(
  points: FloatArray,
  cells: Cells,
  sheet: Int32Array,
  turns: Uint8Array,
): number {
  const { offsets, connectivity: ids } = cells;
  const apex = 3 * ids[offsets[sheet[0]]];
  const along = (corner: number, axis: number): number =>
    points[3 * ids[corner] + (axis % 3)] - points[apex + (axis % 3)];
  let volume = 0;
  for (const cell of sheet) {
    const first = offsets[cell];
    for (let k = first + 2; k < offsets[cell + 1]; k++) {
      for (let x = 0; x < 3; x++) {
        const cross = along(k - 1, x + 1) * along(k, x + 2) - along(k - 1, x + 2) * along(k, x + 1);
        volume += (1 - 2 * turns[cell]) * along(first, x) * cross;
      }
    }
  }
  return volume;
}
