import { CellCursor, type CellSource, cellSourceOf } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Dataset } from '../../data/dataset.ts';
import { ghostsOf, HIDDEN_CELL, HIDDEN_POINT, REFINED_CELL } from '../../data/ghosts.ts';
import type { Executor } from '../../parallel/executor.ts';
import { allocateCells } from './cell-columns.ts';

const ABSENT_CELL = HIDDEN_CELL | REFINED_CELL;

/** A dataset's cells, with those that are blanked, or that have a blanked point, made empty. */
export function presentCells(executor: Executor, dataset: Dataset): CellSource {
  const source = cellSourceOf(dataset);
  const [onPoints, onCells] = [ghostsOf(dataset.pointData), ghostsOf(dataset.cellData)];
  const blanksPoints = onPoints?.some((bits) => bits & HIDDEN_POINT);
  if (!blanksPoints && !onCells?.some((bits) => bits & ABSENT_CELL)) return source;

  const { cellCount } = dataset;
  const idCount = cellCount * (source.implicit?.cornerOffsets.length ?? 0);
  const cells = source.explicit
    ? { ...source.explicit, types: executor.allocate(Uint8Array, cellCount) }
    : allocateCells(executor, [cellCount, idCount, 0, 0]).cells;
  const cursor = new CellCursor(source);
  for (let cell = 0; cell < cellCount; cell++) {
    const { ids, start, size, type } = cursor.moveTo(cell);
    let absent = (onCells?.[cell] ?? 0) & ABSENT_CELL;
    for (let k = start; onPoints && k < start + size; k++)
      absent |= onPoints[ids[k]] & HIDDEN_POINT;
    cells.types[cell] = absent ? CellType.Empty : type;
    if (source.explicit) continue;
    for (let k = 0; k < size; k++) cells.connectivity[size * cell + k] = ids[k];
    cells.offsets[cell + 1] = size * (cell + 1);
  }
  return { explicit: cells, implicit: undefined, shaping: source.shaping };
}
