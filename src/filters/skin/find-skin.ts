import { cellSourceOf } from '../../data/cell-source.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { Executor } from '../../parallel/executor.ts';
import { withScratch } from '../../parallel/scratch.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { findLatticeSkin } from './lattice-skin.ts';
import { findMeshSkin } from './mesh-skin.ts';

/**
 * What can be seen of a dataset, as polygonal cells over its own point ids: the unshared faces of
 * its solids, and its other cells. The cells are new, unless the dataset is polygonal.
 */
export function findSkin(dataset: Dataset, executor: Executor): CellColumns {
  if (dataset.kind === 'polygonal') {
    const sourceCellIds = executor.allocate(Int32Array, dataset.cellCount);
    for (let cell = 0; cell < sourceCellIds.length; cell++) sourceCellIds[cell] = cell;
    return { cells: dataset.cells, sourceCellIds };
  }
  const { explicit, implicit } = cellSourceOf(dataset);
  return explicit
    ? withScratch(executor, (workspace) => findMeshSkin(workspace, explicit, dataset.pointCount))
    : findLatticeSkin(executor, implicit);
}
