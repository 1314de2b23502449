import { hullsAsPolyhedra } from '../../cells/hulls-as-polyhedra.ts';
import type { CellSource } from '../../data/cell-source.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import type { Executor } from '../../parallel/executor.ts';
import { presentCells } from './present-cells.ts';

/** Like `presentCells`, for code that walks faces: a convex point set is given those of its hull. */
export function presentCellsWithFaces(executor: Executor, dataset: Dataset): CellSource {
  const source = presentCells(executor, dataset);
  if (!source.explicit) return source;
  const explicit = hullsAsPolyhedra(source.explicit, pointSourceOf(dataset), executor.allocate);
  return { ...source, explicit };
}
