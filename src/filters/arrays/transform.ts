import { mat3 } from 'gl-matrix';
import type { FloatArray } from '../../data/array-types.ts';
import type { Vec3 } from '../../data/bounds.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { ImageGrid } from '../../data/grids.ts';
import type { PointSource } from '../../data/point-source.ts';
import { isNumbers, OPTION_KINDS } from '../../options.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { perAxis, perAxisOption } from '../../sources/shape-options.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { type Affine, applyLinear, newMatrix, turnAbout } from './affine.ts';
import { turnInsideOut } from './mirror.ts';
import { allocateLikePoints, copyPoints, type MovedDataset, withPoints } from './same-cells.ts';
import { transformArrays } from './transform-arrays.ts';

/** The matrix acts first, then `scale`, `rotate` and `translate`. */
export interface TransformOptions {
  /** An affine 4 × 4 matrix, row by row as in VTK. Default: the identity. */
  matrix?: ArrayLike<number>;
  /** One factor, or one for each axis. A negative one mirrors. Default: 1. */
  scale?: number | Vec3;
  /** Degrees about x, y and z, applied in the order y, x, z. Default: `[0, 0, 0]`. */
  rotate?: Vec3;
  /** Default: `[0, 0, 0]`. */
  translate?: Vec3;
  /** The point that `scale` and `rotate` leave in place. Default: `[0, 0, 0]`. */
  pivot?: Vec3;
  /**
   * Whether every float array of 3, 6 or 9 components follows, and not only the active vectors,
   * normals and tensors. Default: false.
   */
  allArrays?: boolean;
}

const ZERO: Vec3 = [0, 0, 0];
/** The cosine below which an image's axes still count as square to each other. */
const SQUARE = 1e-12;

function resolve(
  options: TransformOptions,
): Required<Omit<TransformOptions, 'matrix'>> & TransformOptions {
  const {
    matrix,
    scale = 1,
    rotate = ZERO,
    translate = ZERO,
    pivot = ZERO,
    allArrays = false,
  } = options;
  return { matrix, scale, rotate, translate, pivot, allArrays };
}

function affineOf(options: TransformOptions): Affine {
  const {
    matrix: m = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0],
    scale,
    rotate,
    translate,
    pivot,
  } = resolve(options);
  const [x, y, z] = perAxis(scale);
  const product = (a: mat3, b: mat3): mat3 => mat3.multiply(newMatrix(), a, b);
  const turns = [2, 0, 1].map((axis) => turnAbout(axis, rotate[axis]));
  const outer = product(turns.reduce(product), [x, 0, 0, 0, y, 0, 0, 0, z]);
  const arm = applyLinear(outer, [m[3] - pivot[0], m[7] - pivot[1], m[11] - pivot[2]]);
  const shift = (axis: number): number => arm[axis] + pivot[axis] + translate[axis];
  return {
    linear: product(outer, [m[0], m[4], m[8], m[1], m[5], m[9], m[2], m[6], m[10]]),
    shift: [shift(0), shift(1), shift(2)],
  };
}

/** The image in its new place, unless that shears, flattens or mirrors it. */
function moveImage(image: ImageGrid, { linear, shift }: Affine): ImageGrid | undefined {
  const d = image.direction;
  const axes = [0, 1, 2].map((i) => applyLinear(linear, [d[i], d[3 + i], d[6 + i]]));
  const lengths = axes.map((axis) => Math.hypot(...axis));
  const units = axes.map((axis, i) => axis.map((part) => part / lengths[i] + 0));
  const cosines = units.map((a, i) =>
    a.reduce((sum, part, k) => sum + part * units[(i + 1) % 3][k], 0),
  );
  if (mat3.determinant(linear) <= 0 || !cosines.every((cos) => Math.abs(cos) < SQUARE))
    return undefined;
  const [x, y, z] = applyLinear(linear, image.origin);
  const [dx, dy, dz] = image.spacing.map((step, i) => step * lengths[i]);
  return new ImageGrid({
    ...image,
    sourceCellIds: undefined,
    origin: [x + shift[0], y + shift[1], z + shift[2]],
    spacing: [dx, dy, dz],
    direction: [0, 1, 2].flatMap((row) => units.map((unit) => unit[row])),
  });
}

const mapPoints = defineKernel(
  'mapPoints',
  (args: { points: PointSource; m: Float64Array; out: FloatArray }, start, end) => {
    copyPoints(args.points, start, end, args.out);
    mapInPlace(args.m, args.out, start, end);
  },
);

function mapInPlace(m: Float64Array, points: FloatArray, start: number, end: number): void {
  for (let at = 3 * start; at < 3 * end; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    points[at] = m[0] * x + m[3] * y + m[6] * z + m[9];
    points[at + 1] = m[1] * x + m[4] * y + m[7] * z + m[10];
    points[at + 2] = m[2] * x + m[5] * y + m[8] * z + m[11];
  }
}

function movePoints(executor: Executor, input: Dataset, { linear, shift }: Affine): MovedDataset {
  const out = allocateLikePoints(executor, input, 3);
  const m = Float64Array.of(...linear, ...shift);
  executor.run(mapPoints, { points: pointSourceOf(input), m, out }, input.pointCount);
  const moved = withPoints(input, out);
  return mat3.determinant(linear) < 0 ? turnInsideOut(executor, moved) : moved;
}

function run(
  input: Dataset,
  options: TransformOptions,
  executor: Executor,
): MovedDataset | ImageGrid {
  const affine = affineOf(options);
  const image = input.kind === 'image' ? moveImage(input, affine) : undefined;
  const output = image ?? movePoints(executor, input, affine);
  if (mat3.exactEquals(affine.linear, newMatrix())) return output;
  for (const attributes of [output.pointData, output.cellData]) {
    transformArrays(executor, attributes, affine.linear, options.allArrays ?? false);
  }
  return output;
}

export const transformFilter: FilterDefinition<TransformOptions, MovedDataset | ImageGrid> = {
  name: 'transform',
  summary: 'The dataset moved, turned, scaled or mirrored, with its vectors',
  options: {
    matrix: {
      kind: 'numbers',
      only: {
        expected: '16 numbers, row by row, that end in 0, 0, 0, 1',
        accepts: (value) => isNumbers(value) && value.slice(12).join() === '0,0,0,1',
      },
      summary: 'An affine 4 × 4 matrix, row by row, which acts first. Default: the identity',
    },
    scale: perAxisOption(3, 'One factor, or one for each axis. Default: 1', OPTION_KINDS.number),
    rotate: {
      kind: 'point',
      summary: 'Degrees about x, y and z, in the order y, x, z. Default: 0,0,0',
    },
    translate: { kind: 'point', summary: 'The shift, which acts last. Default: 0,0,0' },
    pivot: { kind: 'point', summary: 'The point to scale and rotate about. Default: 0,0,0' },
    allArrays: {
      kind: 'boolean',
      summary: 'Transform every vector and tensor, not only the active ones. Default: false',
    },
  },
  movesPoints: true,
  resolve: (_, options) => resolve(options),
  run,
};

/**
 * Moves a dataset by an affine map. Vectors, normals and tensors follow, and a mirror leaves cells
 * the right way out. An image stays one unless it is sheared, flattened or mirrored.
 */
export const transform: FilterFunction<TransformOptions, MovedDataset | ImageGrid> =
  filterFunction(transformFilter);
