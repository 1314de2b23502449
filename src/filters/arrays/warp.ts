import type { FloatArray, NumberArray } from '../../data/array-types.ts';
import type { DataArray } from '../../data/data-array.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import type { PointSource } from '../../data/point-source.ts';
import { CellwrightError, quote } from '../../errors.ts';
import { type Direction, toUnitVector } from '../../options.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { chooseArray } from '../choose-array.ts';
import { COMPONENT_OPTION, type ScalarOptions, scalarsOf } from '../cut/scalar-options.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { allocateLikePoints, copyPoints, type MovedDataset, withPoints } from './same-cells.ts';

export interface WarpByVectorOptions {
  /** A point array of 2 or 3 components. Default: the active vectors, or else the first of 3. */
  array?: string;
  /** Multiplies every displacement. Default: 1. */
  factor?: number;
}

export interface WarpByScalarOptions extends ScalarOptions {
  /** Multiplies every displacement. Default: 1. */
  factor?: number;
  /** The way that points move. Default: each point's normal if there are any, or else `'z'`. */
  normal?: Direction;
}

/** Each point moves by `factor * scalars[id] * vectors[id]`. */
interface Displacement {
  readonly factor: number;
  readonly scalars: NumberArray | undefined;
  readonly vectors: NumberArray;
  readonly components: number;
  /** From one point's vector to the next; 0 if all share one. */
  readonly stride: number;
}

const displace = defineKernel(
  'displace',
  (args: Displacement & { points: PointSource; out: FloatArray }, start, end) => {
    const { points, factor, scalars, vectors, components, stride, out } = args;
    copyPoints(points, start, end, out);
    for (let axis = 0; axis < components; axis++) {
      stepAlong(axis, out, start, end, factor, scalars, vectors, stride);
    }
  },
);

function stepAlong(
  axis: number,
  out: FloatArray,
  start: number,
  end: number,
  factor: number,
  scalars: NumberArray | undefined,
  vectors: NumberArray,
  stride: number,
): void {
  for (let id = start; id < end; id++) {
    const step = factor * (scalars === undefined ? 1 : scalars[id]) * vectors[stride * id + axis];
    if (Math.abs(step) < Infinity) out[3 * id + axis] += step;
  }
}

function warp(executor: Executor, input: Dataset, displacement: Displacement): MovedDataset {
  const out = allocateLikePoints(executor, input, 3);
  executor.run(displace, { ...displacement, points: pointSourceOf(input), out }, input.pointCount);
  const output = withPoints(input, out);
  // They are the normals of the shape as it was, and would shade this one wrongly.
  output.pointData.setRole('normals', undefined);
  output.cellData.setRole('normals', undefined);
  return output;
}

function findVectors(input: Dataset, name: string | undefined): DataArray {
  const { array } = chooseArray(input, 'vectors', { array: name, association: 'point' });
  if (array.components === 2 || array.components === 3) return array;
  throw new CellwrightError(
    'bad-option',
    `warpByVector needs 2 or 3 components, and ${quote(array.name)} has ${array.components}; try warpByScalar`,
  );
}

function resolveScalars(input: Dataset, options: WarpByScalarOptions): WarpByScalarOptions {
  const { array } = chooseArray(input, 'scalars', { ...options, association: 'point' });
  return { ...options, array: array.name, factor: options.factor ?? 1 };
}

const FACTOR_OPTION = {
  kind: 'number',
  summary: 'Multiplies every displacement. Default: 1',
} as const;

export const warpByVectorFilter: FilterDefinition<WarpByVectorOptions, MovedDataset> = {
  name: 'warpByVector',
  summary: 'Each point moved by a vector, such as its displacement',
  options: {
    array: { kind: 'pointArray', summary: 'The displacements. Default: the active vectors' },
    factor: FACTOR_OPTION,
  },
  movesPoints: true,
  resolve: (input, { array, factor = 1 }) => ({ array: findVectors(input, array).name, factor }),
  run(input, { array, factor = 1 }, executor): MovedDataset {
    const found = findVectors(input, array);
    const { components } = found;
    const vectors = found.toNumbers();
    return warp(executor, input, {
      factor,
      scalars: undefined,
      vectors,
      components,
      stride: components,
    });
  },
};

export const warpByScalarFilter: FilterDefinition<WarpByScalarOptions, MovedDataset> = {
  name: 'warpByScalar',
  summary: 'Each point moved along a normal, as far as a value says',
  options: {
    array: { kind: 'pointArray', summary: 'The distances. Default: the active scalars' },
    component: COMPONENT_OPTION,
    factor: FACTOR_OPTION,
    normal: { kind: 'direction', summary: "The way to move. Default: the points' normals, or z" },
  },
  movesPoints: true,
  resolve: resolveScalars,
  run(input, options, executor): MovedDataset {
    const { factor = 1, normal } = options;
    const normals = input.pointData.getRole('normals');
    const own = normal === undefined && normals?.components === 3;
    return warp(executor, input, {
      factor,
      scalars: scalarsOf(executor, input, resolveScalars(input, options)),
      vectors: own ? normals.toNumbers() : Float64Array.from(toUnitVector(normal ?? 'z')),
      components: 3,
      stride: own ? 3 : 0,
    });
  },
};

/** Moves each point by a vector. An image or a rectilinear grid becomes a structured grid. */
export const warpByVector: FilterFunction<WarpByVectorOptions, MovedDataset> =
  filterFunction(warpByVectorFilter);

/** Moves each point along a normal. An image or a rectilinear grid becomes a structured grid. */
export const warpByScalar: FilterFunction<WarpByScalarOptions, MovedDataset> =
  filterFunction(warpByScalarFilter);
