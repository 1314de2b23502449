import type { Dataset } from '../../data/dataset.ts';
import type { MeshInit } from '../../data/meshes.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { compactPoints } from '../output/compact-points.ts';
import { deriveMesh } from '../output/derive-mesh.ts';
import { gather } from '../output/gather.ts';
import { keepPoints } from '../output/sample-points.ts';

/** New cells over a dataset's point ids, as a mesh of just the points that they use. */
export function meshOfUsedPoints(
  workspace: Workspace,
  dataset: Dataset,
  { cells, sourceCellIds }: CellColumns,
): MeshInit {
  const used = workspace.scratch(Uint8Array, dataset.pointCount).fill(0);
  const ids = cells.connectivity;
  for (let k = 0; k < ids.length; k++) used[ids[k]] = 1;
  const { kept, pointMap } = compactPoints(workspace, used);
  const renumbered = { ...cells, connectivity: gather(workspace, pointMap, 1, ids) };
  const derived = { cells: renumbered, sourceCellIds, recipe: keepPoints(kept) };
  return { ...deriveMesh(workspace, dataset, derived), wholeCellIds: undefined };
}
