import type { Dataset } from '../../src/data/dataset.ts';
import type { GlyphsOptions } from '../../src/filters/polygons/glyph-options.ts';
import { placeGlyphs } from '../../src/filters/polygons/place-glyphs.ts';
import type { DrawMesh } from '../../src/gpu/draw-mesh.ts';
import { buildGlyphMesh } from '../../src/gpu/glyph-mesh.ts';
import type { Executor } from '../../src/parallel/executor.ts';
import { anyMeshOf } from './any-mesh.ts';

/** Stands for the output of the `glyphs` filter: each glyph has the values of its first point there. */
export function instanceGlyphs(
  input: Dataset,
  options: GlyphsOptions,
  executor: Executor,
): DrawMesh {
  const { geometry, matrices, pointIds } = placeGlyphs(input, options);
  const firstPoints = pointIds.map((_, glyph) => glyph * geometry.pointCount);
  return buildGlyphMesh(anyMeshOf(geometry, executor), matrices, firstPoints);
}
