import type { Dataset } from '../data/dataset.ts';
import { PolyData, UnstructuredGrid } from '../data/meshes.ts';
import { type Workspace, withScratch } from '../parallel/scratch.ts';
import { cutCells } from './cut/cut-cells.ts';
import {
  COMPONENT_OPTION,
  findScalars,
  middleOfRange,
  PLANE_OPTIONS,
  type PlaneOptions,
  planeLevel,
  resolvePlane,
  type ScalarOptions,
  scalarsOf,
} from './cut/level-options.ts';
import type { FilterDefinition } from './definition.ts';
import { type FilterFunction, filterFunction } from './filter-function.ts';
import { deriveMesh } from './output/derive-mesh.ts';

/** With `array` or `value`, the clip follows the array, and otherwise the plane. */
export interface ClipOptions extends PlaneOptions, ScalarOptions {
  /** Default: the middle of the array's range. */
  value?: number;
  /** Whether to keep the other side. Default: false. */
  invert?: boolean;
}

function resolve(input: Dataset, options: ClipOptions): ClipOptions {
  const { component, invert = false } = options;
  if (options.array === undefined && options.value === undefined) {
    return { ...resolvePlane(input, options), invert };
  }
  const array = findScalars(input, options.array);
  const value = options.value ?? middleOfRange(array, component);
  return { array: array.name, component, value, invert };
}

function run(
  workspace: Workspace,
  input: Dataset,
  options: ClipOptions,
): UnstructuredGrid | PolyData {
  const { value, invert = false } = resolve(input, options);
  const level =
    value === undefined
      ? planeLevel(input, options)
      : { scalars: scalarsOf(workspace, input, options), value };
  const cut = cutCells(workspace, input, level, {
    output: 'cells',
    keep: invert ? 'below' : 'above',
  });
  const mesh = deriveMesh(workspace, input, cut);
  const init = { ...mesh, wholeCellIds: mesh.wholeCellIds ?? cut.sourceCellIds };
  return input.kind === 'polygonal' ? new PolyData(init) : new UnstructuredGrid(init);
}

export const clipFilter: FilterDefinition<ClipOptions, UnstructuredGrid | PolyData> = {
  name: 'clip',
  summary: 'The side of a plane that its normal points to, or where an array is above a value',
  options: {
    ...PLANE_OPTIONS,
    array: { kind: 'pointArray', summary: 'A point array to clip by. Default: the plane' },
    component: COMPONENT_OPTION,
    value: { kind: 'number', summary: "The least value to keep. Default: the range's middle" },
    invert: { kind: 'boolean', summary: 'Keep the other side. Default: false' },
  },
  resolve,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/**
 * The side of a plane that its normal points to, or where a point array is at or above a value.
 * Polygonal data stays polygonal, and every other kind gives an unstructured grid.
 */
export const clip: FilterFunction<ClipOptions, UnstructuredGrid | PolyData> =
  filterFunction(clipFilter);
