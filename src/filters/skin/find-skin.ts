import type { Dataset } from '../../data/dataset.ts';
import type { Executor } from '../../parallel/executor.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { presentCellsWithFaces } from '../output/present-faces.ts';
import { skinOfCells, withoutGhosts } from './skin-of-cells.ts';

/**
 * What can be seen of a dataset, as polygonal cells over its own point ids: the unshared faces of
 * its solids, and its other cells. A ghost cell covers its neighbours' faces, but shows none itself.
 * The cells are new, unless they are just those of polygonal data.
 */
export function findSkin(dataset: Dataset, executor: Executor): CellColumns {
  return withoutGhosts(executor, findSkinWithGhosts(dataset, executor), dataset);
}

export function findSkinWithGhosts(dataset: Dataset, executor: Executor): CellColumns {
  return skinOfCells(executor, dataset, presentCellsWithFaces(executor, dataset));
}
