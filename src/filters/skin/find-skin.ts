import type { Dataset } from '../../data/dataset.ts';
import { ghostsOf, UNOWNED_CELL } from '../../data/ghosts.ts';
import type { Executor } from '../../parallel/executor.ts';
import { withScratch } from '../../parallel/scratch.ts';
import { allocateCells, type CellColumns } from '../output/cell-columns.ts';
import { presentCellsWithFaces } from '../output/present-cells.ts';
import { findLatticeSkin } from './lattice-skin.ts';
import { findMeshSkin } from './mesh-skin.ts';

/**
 * What can be seen of a dataset, as polygonal cells over its own point ids: the unshared faces of
 * its solids, and its other cells. A ghost cell covers its neighbours' faces, but shows none itself.
 * The cells are new, unless they are just those of polygonal data.
 */
export function findSkin(dataset: Dataset, executor: Executor): CellColumns {
  const skin = findSkinWithGhosts(dataset, executor);
  const ghosts = ghostsOf(dataset.cellData);
  return ghosts ? withoutGhosts(executor, skin, ghosts) : skin;
}

export function findSkinWithGhosts(dataset: Dataset, executor: Executor): CellColumns {
  const { explicit, implicit } = presentCellsWithFaces(executor, dataset);
  if (dataset.kind === 'polygonal' && explicit === dataset.cells) {
    const sourceCellIds = executor.allocate(Int32Array, dataset.cellCount);
    for (let cell = 0; cell < sourceCellIds.length; cell++) sourceCellIds[cell] = cell;
    return { cells: explicit, sourceCellIds };
  }
  return explicit
    ? withScratch(executor, (workspace) => findMeshSkin(workspace, explicit, dataset.pointCount))
    : findLatticeSkin(executor, implicit);
}

function withoutGhosts(executor: Executor, skin: CellColumns, ghosts: Uint8Array): CellColumns {
  const { types, offsets, connectivity } = skin.cells;
  const owned = Int32Array.from(types.keys()).filter(
    (face) => (ghosts[skin.sourceCellIds[face]] & UNOWNED_CELL) === 0,
  );
  const idCount = owned.reduce((sum, face) => sum + offsets[face + 1] - offsets[face], 0);
  const { cells, sourceCellIds } = allocateCells(executor, [owned.length, idCount, 0, 0]);
  for (let i = 0, at = 0; i < owned.length; i++) {
    const face = owned[i];
    for (let k = offsets[face]; k < offsets[face + 1]; k++)
      cells.connectivity[at++] = connectivity[k];
    cells.types[i] = types[face];
    cells.offsets[i + 1] = at;
    sourceCellIds[i] = skin.sourceCellIds[face];
  }
  return { cells, sourceCellIds };
}
