import type { Dataset } from '../data/dataset.ts';
import { PolyData } from '../data/meshes.ts';
import { type Workspace, withScratch } from '../parallel/scratch.ts';
import { cutCells } from './cut/cut-cells.ts';
import { PLANE_OPTIONS, type PlaneOptions, planeLevel, resolvePlane } from './cut/level-options.ts';
import type { FilterDefinition } from './definition.ts';
import { type FilterFunction, filterFunction } from './filter-function.ts';
import { deriveMesh } from './output/derive-mesh.ts';

export interface SliceOptions extends PlaneOptions {
  /** Whether to split each cell's polygon into triangles. Default: false. */
  triangles?: boolean;
}

function run(workspace: Workspace, input: Dataset, options: SliceOptions): PolyData {
  const plane = planeLevel(input, options);
  const output = options.triangles ? 'triangles' : 'polygons';
  let cut = cutCells(workspace, input, plane, { output, keep: 'below' });
  if (cut.sourceCellIds.length === 0) {
    // Points on the plane count as above it, so a boundary that it touches from below is missed.
    const [x, y, z] = plane.normal;
    const flipped = { origin: plane.origin, normal: [-x, -y, -z] } as const;
    cut = cutCells(workspace, input, flipped, { output, keep: 'above' });
  }
  return new PolyData(deriveMesh(workspace, input, cut));
}

export const sliceFilter: FilterDefinition<SliceOptions, PolyData> = {
  name: 'slice',
  summary: 'The section through a plane',
  options: {
    ...PLANE_OPTIONS,
    triangles: { kind: 'boolean', summary: 'Split the polygons into triangles. Default: false' },
  },
  resolve: (input: Dataset, options) => ({
    ...resolvePlane(input, options),
    triangles: options.triangles ?? false,
  }),
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/** The section through a plane: polygons from solids, lines from surfaces, and points from lines. */
export const slice: FilterFunction<SliceOptions, PolyData> = filterFunction(sliceFilter);
