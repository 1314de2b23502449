import type { Bounds, Vec3 } from '../../data/bounds.ts';
import type { DataObject } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { GHOST_ARRAY, HIDDEN_POINT } from '../../data/ghosts.ts';
import { ImageGrid } from '../../data/grids.ts';
import { wholeNumber } from '../../options.ts';
import type { Executor } from '../../parallel/executor.ts';
import { FINITE_BOUNDS, perAxis, perAxisOption } from '../../sources/shape-options.ts';
import type { TreeFilterDefinition } from '../definition.ts';
import { filterFunction, type TreeFilterFunction } from '../filter-function.ts';
import { fieldOf, type SamplingOptions, TOLERANCE_OPTION } from './field.ts';
import { sampleOnto, VALID_MASK } from './sample-field.ts';
import { boundsOrOrigin } from './sample-line.ts';

export interface ResampleOptions extends SamplingOptions {
  /**
   * Points along each axis, or one number for all. An axis without width has one. Default: 100
   * along the longest side, and as near to the same spacing along the others as fits.
   */
  dimensions?: number | Vec3;
  /** Default: the input's. */
  bounds?: Bounds;
  /** Whether points outside the input are blanked, so that filters leave them out. Default: true. */
  blank?: boolean;
}

const LONGEST_SIDE = 100;

function spansOf(bounds: Bounds): number[] {
  return [0, 2, 4].map((at) => bounds[at + 1] - bounds[at]);
}

function resolve(
  input: Dataset,
  options: ResampleOptions,
): ResampleOptions & { bounds: Bounds; dimensions: Vec3 } {
  const { bounds = boundsOrOrigin(input), dimensions, blank = true } = options;
  const spans = spansOf(bounds);
  const even = (span: number): number =>
    1 + Math.max(Math.round(((LONGEST_SIDE - 1) * span) / Math.max(...spans)), 1);
  const wanted = dimensions === undefined ? spans.map(even) : perAxis(dimensions);
  const [nx, ny, nz] = wanted.map((count, axis) => (spans[axis] > 0 ? count : 1));
  return { ...options, bounds, dimensions: [nx, ny, nz], blank };
}

function run(input: DataObject, options: ResampleOptions, executor: Executor): ImageGrid {
  const field = fieldOf(executor, input, options);
  const { bounds, dimensions, blank } = resolve(field.dataset, options);
  const spans = spansOf(bounds);
  const [x, y, z] = spans.map(
    (span, axis) => bounds[2 * axis] + (dimensions[axis] > 1 ? 0 : span / 2),
  );
  const [dx, dy, dz] = dimensions.map((count, axis) => (count > 1 ? spans[axis] / (count - 1) : 1));
  const grid = new ImageGrid({ dimensions, origin: [x, y, z], spacing: [dx, dy, dz] });
  const image = sampleOnto(executor, field, grid);
  if (blank) blankOutside(executor, image);
  return image;
}

/** Hides the points at which no cell was found. */
export function blankOutside(executor: Executor, { pointData }: Dataset): void {
  const valid = pointData.require(VALID_MASK).toNumbers();
  if (!valid.includes(0)) return;
  const values = executor.allocate(Uint8Array, valid.length);
  for (let id = 0; id < valid.length; id++) values[id] = valid[id] ? 0 : HIDDEN_POINT;
  pointData.add({ name: GHOST_ARRAY, values });
}

export const resampleFilter: TreeFilterDefinition<ResampleOptions, ImageGrid> = {
  name: 'resample',
  summary: "The input's values on an evenly spaced grid",
  options: {
    dimensions: perAxisOption(
      3,
      `Points along each axis. Default: ${LONGEST_SIDE} along the longest, evenly spaced`,
      wholeNumber(1),
    ),
    bounds: {
      kind: 'bounds',
      only: FINITE_BOUNDS,
      summary: "The grid's box. Default: the input's",
    },
    blank: { kind: 'boolean', summary: 'Blank the points outside the input. Default: true' },
    tolerance: TOLERANCE_OPTION,
  },
  takesTrees: true,
  needsWhole: true,
  movesPoints: true,
  resolve,
  run,
};

/** Probes at the points of an image that spans the input. */
export const resample: TreeFilterFunction<ResampleOptions, ImageGrid> =
  filterFunction(resampleFilter);
