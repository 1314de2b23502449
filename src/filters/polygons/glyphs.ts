import { type FloatArray, type NumberArray, storageOf } from '../../data/array-types.ts';
import type { Cells } from '../../data/cells.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { GHOST_ARRAY } from '../../data/ghosts.ts';
import { PolyData } from '../../data/meshes.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { allocateCells } from '../output/cell-columns.ts';
import { gatherAttributes } from '../output/gather.ts';
import { checkIdCount } from './check-id-count.ts';
import { GLYPHS_OPTIONS, type GlyphsOptions, resolveGlyphs } from './glyph-options.ts';
import { NORMALS_ARRAY } from './normals.ts';
import { MATRIX_SIZE, placeGlyphs } from './place-glyphs.ts';

export type { GlyphsOptions };

/** Each glyph is much work, so shards are small. */
const GLYPHS_IN_SHARD = 256;

function run(workspace: Workspace, input: Dataset, options: GlyphsOptions): PolyData {
  const { geometry, matrices, pointIds } = placeGlyphs(input, options);
  const count = pointIds.length;
  const idCount = count * geometry.cells.connectivity.length;
  const pointCount = count * geometry.pointCount;
  checkIdCount(Math.max(idCount, pointCount));
  const shapeNormals = geometry.pointData.getRole('normals');
  const shape = {
    cells: geometry.cells,
    points: geometry.points,
    normals: shapeNormals?.components === 3 ? shapeNormals.toNumbers() : undefined,
  };
  const { explicit } = pointSourceOf(input);
  const out = {
    cells: allocateCells(workspace, [count * geometry.cellCount, idCount, 0, 0]).cells,
    points: workspace.allocate<FloatArray>(
      explicit ? storageOf(explicit) : Float64Array,
      3 * pointCount,
    ),
    normals: shape.normals && workspace.allocate(Float32Array, 3 * pointCount),
  };
  const sources = workspace.scratch(Int32Array, pointCount);
  workspace.run(copyGlyphs, { shape, matrices, pointIds, out, sources }, count, GLYPHS_IN_SHARD);

  const pointData = gatherAttributes(workspace, input.pointData, sources);
  pointData.delete(GHOST_ARRAY);
  pointData.setRole('normals', undefined);
  if (out.normals)
    pointData.add({ name: NORMALS_ARRAY, values: out.normals, components: 3 }, 'normals');
  const { fieldData, name } = input;
  return new PolyData({ ...out, pointData, fieldData, name, trusted: true });
}

interface Geometry {
  cells: Cells;
  points: FloatArray;
  normals: NumberArray | undefined;
}

interface CopyArgs {
  shape: Geometry;
  matrices: Float64Array;
  pointIds: Int32Array;
  out: Geometry;
  sources: Int32Array;
}

/** Writes a glyph's copy of some triples: turned and moved if they are points, or only turned. */
function transform(
  from: NumberArray,
  to: NumberArray,
  matrices: Float64Array,
  glyph: number,
  arePoints: boolean,
): void {
  const m = matrices.subarray(MATRIX_SIZE * glyph);
  const scale = arePoints ? 1 : 1 / Math.hypot(m[0], m[1], m[2]);
  for (let at = 0; at < from.length; at += 3) {
    for (let k = 0; k < 3; k++) {
      const turned = m[k] * from[at] + m[4 + k] * from[at + 1] + m[8 + k] * from[at + 2];
      to[glyph * from.length + at + k] = arePoints ? turned + m[12 + k] : turned * scale;
    }
  }
}

const copyGlyphs = defineKernel('copyGlyphs', (args: CopyArgs, start, end) => {
  const { shape, matrices, pointIds, out, sources } = args;
  const { types, offsets, connectivity: ids } = shape.cells;
  const size = shape.points.length / 3;
  for (let glyph = start; glyph < end; glyph++) {
    transform(shape.points, out.points, matrices, glyph, true);
    if (shape.normals && out.normals) transform(shape.normals, out.normals, matrices, glyph, false);
    sources.fill(pointIds[glyph], glyph * size, (glyph + 1) * size);
    out.cells.types.set(types, glyph * types.length);
    for (let cell = 1; cell <= types.length; cell++) {
      out.cells.offsets[glyph * types.length + cell] = glyph * ids.length + offsets[cell];
    }
    for (let k = 0; k < ids.length; k++) {
      out.cells.connectivity[glyph * ids.length + k] = glyph * size + ids[k];
    }
  }
});

export const glyphsFilter: FilterDefinition<GlyphsOptions, PolyData> = {
  name: 'glyphs',
  summary: 'An arrow or another shape at each point, turned and sized by arrays',
  options: GLYPHS_OPTIONS,
  needsWhole: true,
  movesPoints: true,
  resolve: resolveGlyphs,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/** A copy of a shape at each point, turned and sized by arrays, with that point's values. */
export const glyphs: FilterFunction<GlyphsOptions, PolyData> = filterFunction(glyphsFilter);
