import { CellCursor, type CellSource } from '../../data/cell-source.ts';
import { CELLS, type CellColumns, FACE_IDS, FACES, IDS } from './cell-columns.ts';

/** Marks the points of the listed cells as used, and writes their four counts to `tally` at `at`. */
export function measureCells(
  source: CellSource,
  list: Int32Array,
  used: Uint8Array,
  tally: Int32Array,
  at: number,
): void {
  const cursor = new CellCursor(source);
  let idCount = 0;
  for (let i = 0; i < list.length; i++) {
    const { ids, start, size } = cursor.moveTo(list[i]);
    for (let k = start; k < start + size; k++) used[ids[k]] = 1;
    idCount += size;
  }
  tally[at + CELLS] = list.length;
  tally[at + IDS] = idCount;
  const faces = source.explicit?.faces;
  if (!faces) return;
  for (const cell of list) {
    const [first, last] = [faces.cellOffsets[cell], faces.cellOffsets[cell + 1]];
    tally[at + FACES] += last - first;
    tally[at + FACE_IDS] += faces.offsets[last] - faces.offsets[first];
    for (let k = faces.offsets[first]; k < faces.offsets[last]; k++)
      used[faces.connectivity[k]] = 1;
  }
}

/** Copies the listed cells with their points renumbered, to the four places in `starts`. */
export function copyCells(
  source: CellSource,
  list: Int32Array,
  pointMap: Int32Array,
  { cells, sourceCellIds }: CellColumns,
  starts: ArrayLike<number>,
): void {
  const { types, offsets, connectivity } = cells;
  const cursor = new CellCursor(source);
  const firstCell = starts[CELLS];
  sourceCellIds.set(list, firstCell);
  for (let i = 0, at = starts[IDS]; i < list.length; i++) {
    const { ids, start, size, type } = cursor.moveTo(list[i]);
    for (let k = start; k < start + size; k++) connectivity[at++] = pointMap[ids[k]];
    types[firstCell + i] = type;
    offsets[firstCell + i + 1] = at;
  }
  const from = source.explicit?.faces;
  const to = cells.faces;
  if (!to || !from) return;
  for (let i = 0, face = starts[FACES], at = starts[FACE_IDS]; i < list.length; i++) {
    for (let f = from.cellOffsets[list[i]]; f < from.cellOffsets[list[i] + 1]; f++) {
      for (let k = from.offsets[f]; k < from.offsets[f + 1]; k++) {
        to.connectivity[at++] = pointMap[from.connectivity[k]];
      }
      to.offsets[++face] = at;
    }
    to.cellOffsets[firstCell + i + 1] = face;
  }
}
