import type { Dataset } from '../../data/dataset.ts';
import type { MeshInit, PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import type { Executor } from '../../parallel/executor.ts';
import { meshLike } from '../extract/copy-listed-cells.ts';
import { type DerivedCells, deriveMesh } from '../output/derive-mesh.ts';
import { gather } from '../output/gather.ts';

/** The mesh of a cut through `dataset`, which is the filter's `input` or was made from it by cuts. */
export function toMesh(
  executor: Executor,
  input: Dataset,
  dataset: Dataset,
  cut: DerivedCells,
): MeshInit {
  const mesh = deriveMesh(executor, dataset, cut);
  const earlier = dataset === input ? undefined : dataset.sourceCellIds;
  return earlier
    ? { ...mesh, sourceCellIds: gather(executor, earlier, 1, cut.sourceCellIds) }
    : mesh;
}

/** Like `toMesh`, for cells that are fragments of whole ones. */
export function toClipped(
  executor: Executor,
  input: Dataset,
  dataset: Dataset,
  cut: DerivedCells,
): PolyData | UnstructuredGrid {
  const mesh = toMesh(executor, input, dataset, cut);
  return meshLike(input, { ...mesh, wholeCellIds: mesh.wholeCellIds ?? mesh.sourceCellIds });
}
