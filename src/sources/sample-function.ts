import type { Bounds, Vec3 } from '../data/bounds.ts';
import { pointSourceOf } from '../data/dataset.ts';
import { ImageGrid } from '../data/grids.ts';
import { type Extent, toExtent } from '../data/lattice.ts';
import { readPoint } from '../data/point-source.ts';
import { compileFormula } from '../expression/compile.ts';
import { axisOf, POSITION_SCOPE } from '../expression/field-function.ts';
import { wholeNumber } from '../options.ts';
import type { Executor } from '../parallel/executor.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import {
  type Evaluated,
  evaluateFunction,
  evaluateProgram,
  FLOAT_TYPE_OPTION,
  type FloatType,
  type FormulaResult,
} from './evaluate.ts';
import { FINITE_BOUNDS, perAxis, perAxisOption } from './shape-options.ts';

export interface SampleFunctionOptions {
  /**
   * A formula of `x`, `y` and `z`, or a function. It may give a vector.
   * Default: `'x^2 + y^2 + z^2'`.
   */
  expression?: string | ((x: number, y: number, z: number) => FormulaResult);
  /** The box that the grid fills. Default: from -1 to 1 along each axis. */
  bounds?: Bounds;
  /** Points along every axis, or along each. An axis without width has one. Default: 50. */
  dimensions?: number | Vec3;
  /** The name of the point array. Default: `'scalars'`. */
  name?: string;
  /** Default: `'float64'`. */
  type?: FloatType;
}

const BOUNDS: Bounds = [-1, 1, -1, 1, -1, 1];

function wholeExtent({ bounds = BOUNDS, dimensions = 50 }: SampleFunctionOptions): Extent {
  const [i, j, k] = perAxis(dimensions).map((count, axis) =>
    bounds[2 * axis] < bounds[2 * axis + 1] ? count : 1,
  );
  return toExtent({ dimensions: [i, j, k] });
}

function sample(executor: Executor, grid: ImageGrid, options: SampleFunctionOptions): Evaluated {
  const { expression = 'x^2 + y^2 + z^2', type = 'float64' } = options;
  const items = { count: grid.pointCount, type };
  const positions = pointSourceOf(grid);
  if (typeof expression === 'string') {
    const program = compileFormula(expression, POSITION_SCOPE);
    const bindings = program.inputs.map((input) => ({
      values: undefined,
      offset: axisOf(input),
      stride: 3,
    }));
    return evaluateProgram(executor, items, { program, bindings, positions });
  }
  const point = new Float64Array(3);
  const resultAt = (id: number): FormulaResult => {
    readPoint(positions, id, point, 0);
    return expression(point[0], point[1], point[2]);
  };
  return evaluateFunction(executor, items, resultAt, () => expression(...grid.origin));
}

function run(options: SampleFunctionOptions, executor: Executor, extent?: Extent): ImageGrid {
  const { bounds = BOUNDS, name = 'scalars' } = options;
  const whole = wholeExtent(options);
  const step = (low: number): number =>
    whole[low + 1] === 0 ? 1 : (bounds[low + 1] - bounds[low]) / whole[low + 1];
  const grid = new ImageGrid({
    extent: extent ?? whole,
    origin: [bounds[0], bounds[2], bounds[4]],
    spacing: [step(0), step(2), step(4)],
  });
  const { values, components } = sample(executor, grid, options);
  grid.pointData.add({ name, values, components }, components === 3 ? 'vectors' : 'scalars');
  return grid;
}

export const sampleFunctionSource: SourceDefinition<SampleFunctionOptions, ImageGrid> = {
  name: 'sampleFunction',
  summary: 'A function of x, y and z on an evenly spaced grid',
  options: {
    expression: { kind: 'formula', summary: 'A formula of x, y and z. Default: x^2 + y^2 + z^2' },
    bounds: {
      kind: 'bounds',
      only: FINITE_BOUNDS,
      summary: 'The box that the grid fills. Default: -1,1,-1,1,-1,1',
    },
    dimensions: perAxisOption(
      3,
      'Points along every axis, or each. Default: 50',
      wholeNumber(1, 2 ** 24),
    ),
    name: { kind: 'text', summary: 'The name of the point array. Default: scalars' },
    type: FLOAT_TYPE_OPTION,
  },
  wholeExtent,
  run,
};

/** An image grid with one point array, which holds a function of each point's position. */
export const sampleFunction: SourceFunction<SampleFunctionOptions, ImageGrid> =
  sourceFunction(sampleFunctionSource);
