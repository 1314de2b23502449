import type { Dataset } from '../data/dataset.ts';
import { PolyData } from '../data/meshes.ts';
import { type Workspace, withScratch } from '../parallel/scratch.ts';
import { cutCells } from './cut/cut-cells.ts';
import { cutLevels } from './cut/cut-levels.ts';
import { toMesh } from './cut/cut-output.ts';
import {
  COMPONENT_OPTION,
  findScalars,
  middleOfRange,
  type ScalarOptions,
  scalarsOf,
} from './cut/scalar-options.ts';
import type { FilterDefinition } from './definition.ts';
import { type FilterFunction, filterFunction } from './filter-function.ts';
import { CURVE_OPTIONS, type CurveOptions, givenCurveOptions, straighten } from './straighten.ts';

export interface ContourOptions extends ScalarOptions, CurveOptions {
  /** One value or several. Default: the middle of the array's range. */
  values?: number | readonly number[];
}

function resolve(input: Dataset, options: ContourOptions): ContourOptions & { values: number[] } {
  const { component } = options;
  const array = findScalars(input, options.array);
  const values = [options.values ?? middleOfRange(array, component)].flat();
  return { array: array.name, component, values, ...givenCurveOptions(options) };
}

function run(workspace: Workspace, input: Dataset, options: ContourOptions): PolyData {
  const resolved = resolve(input, options);
  const straight = straighten(workspace, input, resolved);
  const scalars = scalarsOf(workspace, straight, resolved);
  const { runs, ...cut } = cutLevels(workspace, resolved.values, (step, value) =>
    cutCells(step, straight, { scalars, value }, { output: 'triangles', keep: 'above' }),
  );
  const { values, components } = findScalars(straight, resolved.array);
  const isItself = components === 1 && resolved.component !== 'magnitude';
  const recipe = { ...cut.recipe, contour: isItself ? { of: values, runs } : undefined };
  return new PolyData(toMesh(workspace, input, straight, { ...cut, recipe }));
}

export const contourFilter: FilterDefinition<ContourOptions, PolyData> = {
  name: 'contour',
  summary: 'The surfaces or lines where an array has given values',
  options: {
    array: { kind: 'pointArray', summary: 'A point array. Default: the active scalars' },
    component: COMPONENT_OPTION,
    values: { kind: 'numbers', summary: "The values. Default: the middle of the array's range" },
    ...CURVE_OPTIONS,
  },
  resolve,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/** Where a point array has given values: triangles from solids, and lines from surfaces. */
export const contour: FilterFunction<ContourOptions, PolyData> = filterFunction(contourFilter);
