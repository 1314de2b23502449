import type { CellSource } from '../../data/cell-source.ts';
import type { Dataset } from '../../data/dataset.ts';
import { ghostsOf, UNOWNED_CELL } from '../../data/ghosts.ts';
import type { Executor } from '../../parallel/executor.ts';
import { withScratch } from '../../parallel/scratch.ts';
import { allocateCells, type CellColumns } from '../output/cell-columns.ts';
import { findLatticeSkin } from './lattice-skin.ts';
import { findMeshSkin } from './mesh-skin.ts';

/** The skin of a dataset's present cells, of which none is a convex point set. */
export function skinOfCells(
  executor: Executor,
  dataset: Dataset,
  { explicit, implicit }: CellSource,
): CellColumns {
  if (dataset.kind === 'polygonal' && explicit === dataset.cells) {
    const sourceCellIds = executor.allocate(Int32Array, dataset.cellCount);
    for (let cell = 0; cell < sourceCellIds.length; cell++) sourceCellIds[cell] = cell;
    return { cells: explicit, sourceCellIds };
  }
  return explicit
    ? withScratch(executor, (workspace) => findMeshSkin(workspace, explicit, dataset.pointCount))
    : findLatticeSkin(executor, implicit);
}

export function withoutGhosts(
  executor: Executor,
  skin: CellColumns,
  { cellData }: Dataset,
): CellColumns {
  const ghosts = ghostsOf(cellData);
  if (!ghosts) return skin;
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
