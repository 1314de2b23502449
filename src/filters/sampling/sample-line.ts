import { type Bounds, isEmptyBounds, type Vec3 } from '../../data/bounds.ts';
import type { DataObject } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { PolyData } from '../../data/meshes.ts';
import type { Executor } from '../../parallel/executor.ts';
import { lineSource } from '../../sources/line.ts';
import type { TreeFilterDefinition } from '../definition.ts';
import { filterFunction, type TreeFilterFunction } from '../filter-function.ts';
import { fieldOf, type SamplingOptions, TOLERANCE_OPTION } from './field.ts';
import { sampleOnto } from './sample-field.ts';

export interface SampleLineOptions extends SamplingOptions {
  /** Default: the lowest corner of the input's bounds. */
  start?: Vec3;
  /** Default: the highest corner of the input's bounds. */
  end?: Vec3;
  /** The number of segments, which is one less than the number of samples. Default: 1000. */
  resolution?: number;
}

const RESOLUTION = 1000;

export function boundsOrOrigin({ bounds }: Dataset): Bounds {
  return isEmptyBounds(bounds) ? [0, 0, 0, 0, 0, 0] : bounds;
}

function resolve(
  input: Dataset,
  options: SampleLineOptions,
): SampleLineOptions & Required<Omit<SampleLineOptions, 'tolerance'>> {
  const [x0, x1, y0, y1, z0, z1] = boundsOrOrigin(input);
  const { start = [x0, y0, z0], end = [x1, y1, z1], resolution = RESOLUTION } = options;
  return { ...options, start, end, resolution };
}

function run(input: DataObject, options: SampleLineOptions, executor: Executor): PolyData {
  const field = fieldOf(executor, input, options);
  const { start, end, resolution } = resolve(field.dataset, options);
  const line = lineSource.run({ start, end, resolution }, executor);
  for (const name of line.pointData.names) line.pointData.delete(name);
  const sampled = sampleOnto(executor, field, line);
  const length = Math.hypot(...start.map((from, axis) => end[axis] - from));
  const distances = executor.allocate(Float64Array, resolution + 1);
  for (let i = 0; i <= resolution; i++) distances[i] = length * (i / resolution);
  sampled.pointData.add({ name: 'Distance', values: distances });
  return sampled;
}

export const sampleLineFilter: TreeFilterDefinition<SampleLineOptions, PolyData> = {
  name: 'sampleLine',
  summary: "The input's values at even steps along a line",
  options: {
    start: { kind: 'point', summary: 'One end. Default: the lowest corner of the bounds' },
    end: { kind: 'point', summary: 'The other end. Default: the highest corner of the bounds' },
    resolution: {
      ...lineSource.options.resolution,
      summary: `The number of segments. Default: ${RESOLUTION}`,
    },
    tolerance: TOLERANCE_OPTION,
  },
  takesTrees: true,
  needsWhole: true,
  movesPoints: true,
  resolve,
  run,
};

/** Probes along a straight polyline, and adds each sample's `Distance` from the start. */
export const sampleLine: TreeFilterFunction<SampleLineOptions, PolyData> =
  filterFunction(sampleLineFilter);
