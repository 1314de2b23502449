import type { Cells } from '../../data/cells.ts';
import type { Executor } from '../../parallel/executor.ts';

/** The four sizes of a list of cells, as they lie side by side in a tally. */
export const CELLS = 0;
export const IDS = 1;
export const FACES = 2;
export const FACE_IDS = 3;
export const CELL_COUNTS = 4;

/** A filter's cells, while they are written. */
export interface CellColumns {
  readonly cells: Cells;
  readonly sourceCellIds: Int32Array;
}

export function allocateCells({ allocate }: Executor, counts: readonly number[]): CellColumns {
  const cells = {
    types: allocate(Uint8Array, counts[CELLS]),
    offsets: allocate(Int32Array, counts[CELLS] + 1),
    connectivity: allocate(Int32Array, counts[IDS]),
  };
  const sourceCellIds = allocate(Int32Array, counts[CELLS]);
  if (counts[FACES] === 0) return { cells, sourceCellIds };
  const faces = {
    cellOffsets: allocate(Int32Array, counts[CELLS] + 1),
    offsets: allocate(Int32Array, counts[FACES] + 1),
    connectivity: allocate(Int32Array, counts[FACE_IDS]),
  };
  return { cells: { ...cells, faces }, sourceCellIds };
}
