import { copyArray } from '../data/array-types.ts';
import type { Vec3 } from '../data/bounds.ts';
import { CellType } from '../data/cell-type.ts';
import { PolyData } from '../data/meshes.ts';
import { wholeNumber } from '../options.ts';
import type { Executor } from '../parallel/executor.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import { createRandom, writeUnitVector } from './random.ts';
import { ORIGIN } from './shape-builder.ts';
import { CENTER_OPTION, lengthOption, SEED_OPTION } from './shape-options.ts';

export interface PointCloudOptions {
  /** Default: `[0, 0, 0]`. */
  center?: Vec3;
  /** The radius of the ball. Default: 0.5. */
  radius?: number;
  /** The number of points. Default: 100. */
  count?: number;
  /** Evenly through the ball, or on its surface. Default: `'uniform'`. */
  distribution?: 'uniform' | 'shell';
  /** The same seed gives the same points. Default: 0. */
  seed?: number;
}

function run(options: PointCloudOptions, { allocate }: Executor): PolyData {
  const { center = ORIGIN, radius = 0.5, count = 100, distribution, seed = 0 } = options;
  const random = createRandom(seed);
  const points = allocate(Float64Array, 3 * count);
  const offsets = allocate(Int32Array, count + 1);
  for (let id = 0; id < count; id++) {
    writeUnitVector(random, points, 3 * id);
    const distance = distribution === 'shell' ? radius : radius * Math.cbrt(random());
    for (let i = 3 * id; i < 3 * id + 3; i++) points[i] = center[i % 3] + distance * points[i];
    offsets[id + 1] = id + 1;
  }
  const types = allocate(Uint8Array, count).fill(CellType.Vertex);
  const connectivity = copyArray(offsets.subarray(0, count), allocate);
  return new PolyData({ points, cells: { types, offsets, connectivity }, trusted: true });
}

export const pointCloudSource: SourceDefinition<PointCloudOptions, PolyData> = {
  name: 'pointCloud',
  summary: 'Random points in a ball',
  options: {
    center: CENTER_OPTION,
    radius: lengthOption('The radius of the ball. Default: 0.5'),
    count: { kind: 'number', only: wholeNumber(0), summary: 'The number of points. Default: 100' },
    distribution: {
      kind: 'choice',
      choices: ['uniform', 'shell'],
      summary: 'Evenly through the ball, or on its surface. Default: uniform',
    },
    seed: SEED_OPTION,
  },
  run,
};

/** Random points in a ball or on its surface, each a vertex cell. */
export const pointCloud: SourceFunction<PointCloudOptions, PolyData> =
  sourceFunction(pointCloudSource);
