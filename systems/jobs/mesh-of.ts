import { fanPolygon, isConcave } from '../../src/cells/polygon.ts';
import type { Vec3 } from '../../src/data/bounds.ts';
import { CellType } from '../../src/data/cell-type.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { hasHigherOrder } from '../../src/data/higher-order.ts';
import { presentCells } from '../../src/filters/output/present-cells.ts';
import { skinOfCells, withoutGhosts } from '../../src/filters/skin/skin-of-cells.ts';
import { buildDrawMesh, type DrawMesh } from '../../src/gpu/draw-mesh.ts';
import type { Executor } from '../../src/parallel/executor.ts';

let general: typeof import('./any-mesh.ts') | undefined;

/** A dataset's draw mesh. The code for curved or cut cells, hulls and concave faces loads on demand. */
export async function meshOf(
  dataset: Dataset,
  executor: Executor,
  center?: Vec3,
): Promise<DrawMesh> {
  const isGeneral = general || dataset.wholeCellIds || hasHigherOrder(dataset);
  const plain = isGeneral ? undefined : plainMeshOf(dataset, executor, center);
  if (plain) return plain;
  general ??= await import('./any-mesh.ts');
  return general.anyMeshOf(dataset, executor, center);
}

function plainMeshOf(dataset: Dataset, executor: Executor, center?: Vec3): DrawMesh | undefined {
  const cells = presentCells(executor, dataset);
  if (cells.explicit?.types.includes(CellType.ConvexPointSet)) return undefined;
  const skin = withoutGhosts(executor, skinOfCells(executor, dataset, cells), dataset);
  let isPlain = true;
  const mesh = buildDrawMesh(
    dataset,
    skin,
    (coords, size, out) => {
      if (size > 3 && isConcave(coords, size)) isPlain = false;
      return fanPolygon(size, out);
    },
    center,
  );
  return isPlain ? mesh : undefined;
}
