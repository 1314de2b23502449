import type { FloatArray } from '../../data/array-types.ts';
import { isEmptyBounds, type Vec3 } from '../../data/bounds.ts';
import type { Range } from '../../data/data-array.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { type PointSource, readPoint } from '../../data/point-source.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { FINITE_RANGE } from '../../sources/shape-options.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { allocateLikePoints, passThrough } from './same-cells.ts';

export interface ElevationOptions {
  /** Where the range starts. Default: the middle of the bottom of the bounds. */
  lowPoint?: Vec3;
  /** Where the range ends. Default: the middle of the top of the bounds. */
  highPoint?: Vec3;
  /** The values at the two points. Default: their own heights along the line through them. */
  range?: Range;
  /** Default: `'Elevation'`. */
  name?: string;
}

function resolve(input: Dataset, options: ElevationOptions): Required<ElevationOptions> {
  const [x, y] = input.center;
  const [bottom, top] = isEmptyBounds(input.bounds) ? [0, 1] : input.bounds.slice(4);
  const { lowPoint = [x, y, bottom], highPoint = [x, y, top], name = 'Elevation' } = options;
  const { direction } = lineBetween(lowPoint, highPoint);
  const height = (point: Vec3): number => point.reduce((sum, p, i) => sum + p * direction[i], 0);
  return {
    lowPoint,
    highPoint,
    range: options.range ?? [height(lowPoint), height(highPoint)],
    name,
  };
}

/** Two points that coincide, as on a flat input, have a line of no length along z. */
function lineBetween(low: Vec3, high: Vec3): { direction: number[]; length: number } {
  const span = high.map((end, axis) => end - low[axis]);
  const length = Math.hypot(...span);
  return { direction: length > 0 ? span.map((part) => part / length) : [0, 0, 1], length };
}

interface ElevationArgs {
  readonly points: PointSource;
  readonly origin: Vec3;
  readonly gradient: readonly number[];
  readonly range: Range;
  readonly out: FloatArray;
}

const measureHeights = defineKernel('measureHeights', (args: ElevationArgs, start, end) => {
  const { points, out } = args;
  const [x, y, z] = args.origin;
  const [dx, dy, dz] = args.gradient;
  const [low, high] = args.range;
  const p = new Float64Array(3);
  for (let id = start; id < end; id++) {
    readPoint(points, id, p, 0);
    const value = low + dx * (p[0] - x) + dy * (p[1] - y) + dz * (p[2] - z);
    out[id] = Math.min(Math.max(value, low), high);
  }
});

function run(input: Dataset, options: ElevationOptions, executor: Executor): Dataset {
  const { lowPoint, highPoint, range, name } = resolve(input, options);
  const { direction, length } = lineBetween(lowPoint, highPoint);
  const slope = length > 0 ? (range[1] - range[0]) / length : 0;
  const gradient = direction.map((part) => part * slope);
  const out = allocateLikePoints(executor, input, 1);
  const args = { points: pointSourceOf(input), origin: lowPoint, gradient, range, out };
  executor.run(measureHeights, args, input.pointCount);
  const output = passThrough(input);
  output.pointData.add({ name, values: out }, 'scalars');
  return output;
}

export const elevationFilter: FilterDefinition<ElevationOptions> = {
  name: 'elevation',
  summary: 'A point array of the height along a line',
  options: {
    lowPoint: {
      kind: 'point',
      summary: 'Where the range starts. Default: the bottom of the input',
    },
    highPoint: { kind: 'point', summary: 'Where the range ends. Default: the top of the input' },
    range: {
      kind: 'range',
      only: FINITE_RANGE,
      summary: 'The values at the two points. Default: their heights',
    },
    name: { kind: 'text', summary: 'The name of the new array. Default: Elevation' },
  },
  resolve,
  run,
};

/** Adds active scalars that rise along a line, and are level past its ends. By default, z. */
export const elevation: FilterFunction<ElevationOptions, Dataset> = filterFunction(elevationFilter);
