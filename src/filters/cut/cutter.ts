/** The shapes that slice and clip cut by, each brought to a level over a dataset's points. */
import type { CutMode } from '../../cells/cut/cut-case.ts';
import type { Bounds, Vec3 } from '../../data/bounds.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { type PointSource, readPoint } from '../../data/point-source.ts';
import { CellwrightError } from '../../errors.ts';
import { compileFieldFunction, type FieldFunction } from '../../expression/field-function.ts';
import { type Direction, POSITIVE, toUnitVector } from '../../options.ts';
import { defineKernel, inlineExecutor } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { splitByBox } from './box.ts';
import type { Level } from './level.ts';

/** A plane, unless one of `radius`, `bounds` and `function` is given. */
export interface ShapeOptions {
  /** A point on the plane, or the centre of the sphere. Default: the centre of the input. */
  origin?: Vec3;
  /** The normal of the plane. Default: `'x'`. */
  normal?: Direction;
  /** Cuts by a sphere. */
  radius?: number;
  /** Cuts by a box, with sharp edges. */
  bounds?: Bounds;
  /** Cuts where a function or expression of `x`, `y` and `z` is zero. */
  function?: string | FieldFunction;
}

export const SHAPE_OPTIONS = {
  origin: {
    kind: 'point',
    summary: 'On the plane, or the middle of the sphere. Default: the centre',
  },
  normal: { kind: 'direction', summary: 'The normal of the plane. Default: x' },
  radius: { kind: 'number', only: POSITIVE, summary: 'Cut by a sphere. Default: none' },
  bounds: { kind: 'bounds', summary: 'Cut by a box. Default: none' },
  function: { kind: 'formula', summary: 'Cut where this of x, y and z is zero. Default: none' },
} as const;

/** Refuses options that ask for two shapes at once. */
export function checkOneShape(filter: string, options: ShapeOptions & { array?: string }): void {
  const names = (['array', 'function', 'bounds', 'radius'] as const).filter(
    (name) => options[name] !== undefined,
  );
  if (names.length < 2) return;
  throw new CellwrightError('bad-option', `${filter} takes ${names.join(' or ')}, but only one`);
}

/** Only the options that the shape uses. */
export function resolveShape(input: Dataset, options: ShapeOptions): ShapeOptions {
  if (options.function !== undefined) return { function: options.function };
  if (options.bounds) return { bounds: options.bounds };
  const { radius, origin = input.center, normal = 'x' } = options;
  return radius === undefined ? { origin, normal } : { origin, radius };
}

export interface Cutter {
  /** The input, or its cells split so that the level can be followed exactly. */
  readonly dataset: Dataset;
  readonly level: Level;
  /** The side of the level where the shape's function is positive, and the other. */
  readonly outside: CutMode['keep'];
  readonly inside: CutMode['keep'];
}

export function cutterOfLevel(dataset: Dataset, level: Level): Cutter {
  return { dataset, level, outside: 'above', inside: 'below' };
}

/** @param onlyInside Whether what lies outside the shape is of no use. */
export function cutterOfShape(
  workspace: Workspace,
  input: Dataset,
  options: ShapeOptions,
  onlyInside: boolean,
): Cutter {
  const shape = resolveShape(input, options);
  if (shape.bounds) {
    const { dataset, depths } = splitByBox(workspace, input, shape.bounds, onlyInside);
    return { dataset, level: { scalars: depths, value: 0 }, outside: 'below', inside: 'above' };
  }
  if (shape.normal) {
    return cutterOfLevel(input, {
      origin: shape.origin as Vec3,
      normal: toUnitVector(shape.normal),
    });
  }
  const scalars = workspace.scratch(Float64Array, input.pointCount);
  // A function cannot be sent to another thread.
  const executor = typeof shape.function === 'function' ? inlineExecutor : workspace;
  if (typeof shape.function === 'string') compileFieldFunction(shape.function);
  executor.run(sampleShape, { shape, points: pointSourceOf(input), scalars }, scalars.length);
  return cutterOfLevel(input, { scalars, value: 0 });
}

/** A sphere's function is the distance, which is nearer to linear along an edge than its square. */
function functionOf({
  function: given,
  origin = [0, 0, 0],
  radius = 0,
}: ShapeOptions): FieldFunction {
  if (given !== undefined) return typeof given === 'string' ? compileFieldFunction(given) : given;
  const [cx, cy, cz] = origin;
  return (x, y, z) => Math.sqrt((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2) - radius;
}

const sampleShape = defineKernel(
  'sampleShape',
  (args: { shape: ShapeOptions; points: PointSource; scalars: Float64Array }, start, end) => {
    const { points, scalars } = args;
    const evaluate = functionOf(args.shape);
    const position = new Float64Array(3);
    for (let id = start; id < end; id++) {
      readPoint(points, id, position, 0);
      scalars[id] = evaluate(position[0], position[1], position[2]);
    }
  },
);
