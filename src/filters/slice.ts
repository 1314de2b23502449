import type { Vec3 } from '../data/bounds.ts';
import type { Dataset } from '../data/dataset.ts';
import { PolyData } from '../data/meshes.ts';
import { CellwrightError } from '../errors.ts';
import { toUnitVector, wholeNumber } from '../options.ts';
import { type Workspace, withScratch } from '../parallel/scratch.ts';
import { cutCells } from './cut/cut-cells.ts';
import { cutLevels } from './cut/cut-levels.ts';
import { toMesh } from './cut/cut-output.ts';
import {
  checkOneShape,
  cutterOfShape,
  resolveShape,
  SHAPE_OPTIONS,
  type ShapeOptions,
} from './cut/cutter.ts';
import type { PlaneLevel } from './cut/level.ts';
import type { FilterDefinition } from './definition.ts';
import { type FilterFunction, filterFunction } from './filter-function.ts';
import type { DerivedCells } from './output/derive-mesh.ts';
import {
  CURVE_OPTIONS,
  type CurveOptions,
  givenCurveOptions,
  straighten,
  traceToInput,
} from './straighten.ts';

export interface SliceOptions extends ShapeOptions, CurveOptions {
  /** Parallel planes, at these distances from `origin` along the normal. Default: 0. */
  offsets?: number | readonly number[];
  /** Parallel planes, one in the middle of each of this many equal slabs of the input's bounds. */
  count?: number;
  /** Whether to split each cell's polygon into triangles. Default: false. */
  triangles?: boolean;
}

const MOST_SLICES = 10_000;

/** A count becomes offsets, so that every block and piece is cut by the same planes. */
function resolve(input: Dataset, options: SliceOptions): SliceOptions {
  const { offsets, count, triangles = false } = options;
  checkOneShape('slice', options);
  const shape = { ...resolveShape(input, options), ...givenCurveOptions(options) };
  if (offsets === undefined && count === undefined) return { ...shape, triangles };
  if (!shape.normal || !shape.origin) {
    throw new CellwrightError('bad-option', 'The offsets and count of slice need a plane');
  }
  if (offsets !== undefined || count === undefined) return { ...shape, offsets, triangles };
  const { bounds, center } = input;
  let [middle, depth] = [0, 0];
  for (const [axis, part] of toUnitVector(shape.normal).entries()) {
    middle += part * (center[axis] - shape.origin[axis]);
    depth += Math.abs(part) * Math.max(bounds[2 * axis + 1] - bounds[2 * axis], 0);
  }
  const spread = Array.from(
    { length: count },
    (_, i) => middle + depth * ((i + 0.5) / count - 0.5),
  );
  return { ...shape, offsets: spread, count, triangles };
}

function cutPlane(
  workspace: Workspace,
  input: Dataset,
  plane: PlaneLevel,
  output: 'triangles' | 'polygons',
): DerivedCells {
  const cut = cutCells(workspace, input, plane, { output, keep: 'below' });
  if (cut.sourceCellIds.length > 0) return cut;
  // Points on the plane count as above it, so a boundary that it touches from below is missed.
  const [x, y, z] = plane.normal;
  return cutCells(workspace, input, { ...plane, normal: [-x, -y, -z] }, { output, keep: 'above' });
}

function run(workspace: Workspace, input: Dataset, options: SliceOptions): PolyData {
  const resolved = resolve(input, options);
  const { offsets = 0, triangles } = resolved;
  const output = triangles ? 'triangles' : 'polygons';
  const straight = straighten(workspace, input, options);
  const { dataset, level, inside } = cutterOfShape(workspace, straight, resolved, false);
  const cut = level.scalars
    ? cutCells(workspace, dataset, level, { output, keep: inside })
    : cutLevels(workspace, [offsets].flat(), (step, offset) => {
        const { origin, normal } = level;
        const moved = origin.map((start, k) => start + offset * normal[k]) as unknown as Vec3;
        return cutPlane(step, straight, { origin: moved, normal }, output);
      });
  return new PolyData(
    traceToInput(workspace, input, straight, toMesh(workspace, straight, dataset, cut)),
  );
}

export const sliceFilter: FilterDefinition<SliceOptions, PolyData> = {
  name: 'slice',
  summary: 'The section along planes, a sphere, a box or a function',
  options: {
    ...SHAPE_OPTIONS,
    offsets: { kind: 'numbers', summary: 'Distances of parallel planes from origin. Default: 0' },
    count: {
      kind: 'number',
      only: wholeNumber(1, MOST_SLICES),
      summary: 'Spread this many planes over the bounds. Default: none',
    },
    triangles: { kind: 'boolean', summary: 'Split the polygons into triangles. Default: false' },
    ...CURVE_OPTIONS,
  },
  // A plane along the seam between two pieces must not look like a boundary to both.
  ghostLevels: 1,
  resolve,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/** The section along a shape: polygons from solids, lines from surfaces, and points from lines. */
export const slice: FilterFunction<SliceOptions, PolyData> = filterFunction(sliceFilter);
