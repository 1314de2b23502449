import type { Dataset } from '../data/dataset.ts';
import { PolyData } from '../data/meshes.ts';
import { type Workspace, withScratch } from '../parallel/scratch.ts';
import { isCurved } from './curved/tessellate.ts';
import type { FilterDefinition } from './definition.ts';
import { type FilterFunction, filterFunction } from './filter-function.ts';
import { compactPoints } from './output/compact-points.ts';
import { deriveMesh } from './output/derive-mesh.ts';
import { keepPoints } from './output/sample-points.ts';
import { findSkin, findSkinWithGhosts } from './skin/find-skin.ts';
import { CURVE_OPTIONS, type CurveOptions, givenCurveOptions, refineCurved } from './straighten.ts';

export type SurfaceOptions = CurveOptions;

function run(
  workspace: Workspace,
  input: Dataset,
  options: SurfaceOptions,
  find: typeof findSkin,
): PolyData {
  const skin = find(input, workspace);
  if (isCurved(input)) return new PolyData(refineCurved(workspace, input, options, skin));
  const { cells, sourceCellIds } = skin;
  if (input.kind === 'polygonal' && cells === input.cells) {
    return new PolyData({ ...input, sourceCellIds, trusted: true });
  }
  const { connectivity } = cells;
  const used = workspace.scratch(Uint8Array, input.pointCount).fill(0);
  for (let i = 0; i < connectivity.length; i++) used[connectivity[i]] = 1;
  const { kept, pointMap } = compactPoints(workspace, used);
  for (let i = 0; i < connectivity.length; i++) connectivity[i] = pointMap[connectivity[i]];
  const derived = { cells, sourceCellIds, recipe: keepPoints(kept) };
  return new PolyData(deriveMesh(workspace, input, derived));
}

export const surfaceFilter: FilterDefinition<SurfaceOptions, PolyData> = {
  name: 'surface',
  summary: 'The outer faces of the solid cells, and all other cells',
  options: CURVE_OPTIONS,
  ghostLevels: 1,
  resolve: (_, options) => givenCurveOptions(options),
  // The next filter may need the ghosts' faces. The pipeline drops those that nothing asked for.
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options, findSkinWithGhosts)),
};

/**
 * The faces of solid cells that no other cell shares, and all other cells, without ghosts. Those of a
 * mesh with curved cells come as triangles that follow them.
 */
export const surface: FilterFunction<SurfaceOptions, PolyData> = filterFunction<
  SurfaceOptions,
  PolyData
>({
  ...surfaceFilter,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options, findSkin)),
});
