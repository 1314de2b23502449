import { coverBulges } from '../../src/cells/curved/bulge.ts';
import { triangulatePolygon } from '../../src/cells/triangulate-polygon.ts';
import type { Vec3 } from '../../src/data/bounds.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { hasHigherOrder } from '../../src/data/higher-order.ts';
import { findSkin } from '../../src/filters/skin/find-skin.ts';
import { buildDrawMesh, type DrawMesh } from '../../src/gpu/draw-mesh.ts';
import { outlineCells } from '../../src/gpu/outline-cells.ts';
import type { Executor } from '../../src/parallel/executor.ts';

/** Curved cells are drawn by their corners at first, but the bounds hold their true shapes. */
export function anyMeshOf(dataset: Dataset, executor: Executor, center?: Vec3): DrawMesh {
  const skin = findSkin(dataset, executor);
  const built = buildDrawMesh(dataset, skin, triangulatePolygon, center);
  const mesh = { ...built, outlines: outlineCells(dataset, built.triangles) };
  if (!hasHigherOrder(dataset)) return mesh;
  try {
    return {
      ...mesh,
      isCurved: true,
      bounds: coverBulges(dataset, skin.sourceCellIds, mesh.bounds),
    };
  } catch {
    // The tessellation system meets the same fault, and reports it.
    return { ...mesh, isCurved: true };
  }
}
