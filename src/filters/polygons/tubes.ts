import { diagonalOfBounds } from '../../data/bounds.ts';
import type { Component, Range } from '../../data/data-array.ts';
import { type Dataset, findArray } from '../../data/dataset.ts';
import { PolyData } from '../../data/meshes.ts';
import { POSITIVE, wholeNumber } from '../../options.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { FINITE_RANGE } from '../../sources/shape-options.ts';
import { isCurved } from '../curved/tessellate.ts';
import { COMPONENT_OPTION } from '../cut/scalar-options.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { gatherAttributes } from '../output/gather.ts';
import { presentCells } from '../output/present-cells.ts';
import {
  CURVE_OPTIONS,
  type CurveOptions,
  givenCurveOptions,
  traceToInput,
} from '../straighten.ts';
import { followLines, linesOf } from './curved-lines.ts';
import { NORMALS_ARRAY } from './normals.ts';
import { writeTubes } from './write-tubes.ts';

export interface TubesOptions extends CurveOptions {
  /** In world units; with `array`, at its least value. Default: 1/200 of the input's diagonal. */
  radius?: number;
  /** The number of faces round a tube. Default: 20. */
  sides?: number;
  /** Whether to close the ends. Default: true. */
  capping?: boolean;
  /** A point array that varies the radius. Default: none. */
  array?: string;
  /** Default: the array's only component, or else its magnitude. */
  component?: Component;
  /** The values over which the radius grows; others count as the nearer end. Default: all. */
  range?: Range;
  /** How many times `radius` a tube has at the top of the range. Default: 10. */
  radiusFactor?: number;
}

type Resolved = TubesOptions &
  Required<Omit<TubesOptions, 'array' | 'component' | 'range' | keyof CurveOptions>>;

const RADII_IN_DIAGONAL = 200;

function resolve(input: Dataset, options: TubesOptions): Resolved {
  const { sides = 20, capping = true, array, component, radiusFactor = 10 } = options;
  const radius = options.radius ?? (diagonalOfBounds(input.bounds) || 1) / RADII_IN_DIAGONAL;
  const common = { radius, sides, capping, radiusFactor, ...givenCurveOptions(options) };
  if (array === undefined) return common;
  const ends = options.range ?? findArray(input, array, 'point').array.range(component);
  return { ...common, array, component, range: Number.isNaN(ends[0]) ? [0, 0] : ends };
}

function radiiOf({ scratch }: Workspace, input: Dataset, options: Resolved): Float64Array {
  const { radius, array, component, range, radiusFactor } = options;
  const radii = scratch(Float64Array, input.pointCount).fill(radius);
  if (array === undefined || !range) return radii;
  const values = findArray(input, array, 'point').array.toScalars(component);
  const [min, max] = range;
  for (let id = 0; id < radii.length; id++) {
    const part = (values[id] - min) / (max - min);
    if (part > 0) radii[id] *= 1 + (radiusFactor - 1) * Math.min(part, 1);
  }
  return radii;
}

function run(workspace: Workspace, given: Dataset, options: Resolved): PolyData {
  const input = isCurved(given) ? followLines(workspace, given, linesOf(given), options) : given;
  const { sides, capping } = options;
  const radii = radiiOf(workspace, input, options);
  const args = {
    source: presentCells(workspace, input),
    points: input.points,
    radii,
    sides,
    capping,
  };
  const geometry = writeTubes(workspace, args, input.cellCount);
  const output = new PolyData({
    ...traceToInput(workspace, given, input, geometry),
    pointData: gatherAttributes(workspace, input.pointData, geometry.sourcePointIds),
    cellData: gatherAttributes(workspace, input.cellData, geometry.sourceCellIds),
    fieldData: input.fieldData,
    name: input.name,
    trusted: true,
  });
  output.pointData.add({ name: NORMALS_ARRAY, values: geometry.normals, components: 3 }, 'normals');
  output.cellData.setRole('normals', undefined);
  return output;
}

export const tubesFilter: FilterDefinition<TubesOptions, PolyData> = {
  name: 'tubes',
  summary: 'A tube round each line',
  options: {
    radius: { kind: 'number', only: POSITIVE, summary: 'Default: 1/200 of the diagonal' },
    sides: { kind: 'number', only: wholeNumber(3, 1024), summary: 'Faces round it. Default: 20' },
    capping: { kind: 'boolean', summary: 'Close the ends. Default: true' },
    array: { kind: 'pointArray', summary: 'A point array that varies the radius. Default: none' },
    component: COMPONENT_OPTION,
    range: {
      kind: 'range',
      only: FINITE_RANGE,
      summary: 'The values over which the radius grows. Default: all',
    },
    radiusFactor: {
      kind: 'number',
      only: POSITIVE,
      summary: 'How many times the radius it grows to. Default: 10',
    },
    ...CURVE_OPTIONS,
  },
  movesPoints: true,
  resolve,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, resolve(input, options))),
};

/** A tube of quads round each line, polyline and curve, with point normals. Other cells are left out. */
export const tubes: FilterFunction<TubesOptions, PolyData> = filterFunction(tubesFilter);
