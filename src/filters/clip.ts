import type { Dataset } from '../data/dataset.ts';
import { type PolyData, UnstructuredGrid } from '../data/meshes.ts';
import { CellwrightError } from '../errors.ts';
import { type Workspace, withScratch } from '../parallel/scratch.ts';
import { cutCells } from './cut/cut-cells.ts';
import { toClipped } from './cut/cut-output.ts';
import {
  checkOneShape,
  cutterOfLevel,
  cutterOfShape,
  resolveShape,
  SHAPE_OPTIONS,
  type ShapeOptions,
} from './cut/cutter.ts';
import {
  COMPONENT_OPTION,
  findScalars,
  middleOfRange,
  type ScalarOptions,
  scalarsOf,
} from './cut/scalar-options.ts';
import type { FilterDefinition } from './definition.ts';
import { copyListedCells } from './extract/copy-listed-cells.ts';
import { type FilterFunction, filterFunction } from './filter-function.ts';
import { compactPoints } from './output/compact-points.ts';
import {
  CURVE_OPTIONS,
  type CurveOptions,
  givenCurveOptions,
  straighten,
  traceToInput,
} from './straighten.ts';

/** With `array` or `value`, the clip follows the array, and otherwise the shape. */
export interface ClipOptions extends ShapeOptions, ScalarOptions, CurveOptions {
  /** Default: the middle of the array's range. */
  value?: number;
  /** Whether to keep the other side, such as the inside of a box or sphere. Default: false. */
  invert?: boolean;
  /** Whether to keep the whole of each cell that reaches the kept side. Default: false. */
  wholeCells?: boolean;
}

type Clipped = UnstructuredGrid | PolyData;

function resolve(input: Dataset, options: ClipOptions): ClipOptions {
  const { component, invert = false, wholeCells = false } = options;
  checkOneShape('clip', options);
  if (options.array === undefined && options.value === undefined) {
    return { ...resolveShape(input, options), invert, wholeCells, ...givenCurveOptions(options) };
  }
  if ((options.function ?? options.bounds ?? options.radius) !== undefined) {
    throw new CellwrightError('bad-option', 'The value of clip goes with an array, not a shape');
  }
  const array = findScalars(input, options.array);
  const value = options.value ?? middleOfRange(array, component);
  return { array: array.name, component, value, invert, wholeCells, ...givenCurveOptions(options) };
}

function run(workspace: Workspace, input: Dataset, options: ClipOptions): Clipped {
  const resolved = resolve(input, options);
  const { value, invert = false, wholeCells } = resolved;
  const straight = straighten(workspace, input, resolved);
  const { dataset, level, outside, inside } =
    value === undefined
      ? cutterOfShape(workspace, straight, resolved, invert)
      : cutterOfLevel(straight, { scalars: scalarsOf(workspace, straight, resolved), value });
  const cut = cutCells(workspace, dataset, level, {
    output: 'cells',
    keep: invert ? inside : outside,
  });
  if (!wholeCells) {
    const clipped = toClipped(workspace, straight, dataset, cut);
    if (straight === input) return clipped;
    return new UnstructuredGrid(
      traceToInput(workspace, input, straight, { ...clipped, trusted: true }),
    );
  }

  const steps = [...new Set([dataset, straight])].filter((step) => step !== input);
  const reached = workspace.scratch(Uint8Array, input.cellCount).fill(0);
  for (const cell of cut.sourceCellIds) {
    reached[steps.reduce((id, { sourceCellIds }) => (sourceCellIds as Int32Array)[id], cell)] = 1;
  }
  return copyListedCells(workspace, input, compactPoints(workspace, reached).kept);
}

export const clipFilter: FilterDefinition<ClipOptions, Clipped> = {
  name: 'clip',
  summary: 'One side of a plane, sphere, box or function, or where an array is above a value',
  options: {
    ...SHAPE_OPTIONS,
    array: { kind: 'pointArray', summary: 'A point array to clip by. Default: the shape' },
    component: COMPONENT_OPTION,
    value: { kind: 'number', summary: "The least value to keep. Default: the range's middle" },
    invert: { kind: 'boolean', summary: 'Keep the other side. Default: false' },
    wholeCells: { kind: 'boolean', summary: 'Keep cut cells whole. Default: false' },
    ...CURVE_OPTIONS,
  },
  resolve,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/**
 * Keeps the side of a plane that its normal points to, the outside of a sphere or box, where a
 * function is positive, or where a point array is at or above a value. Polygonal data stays
 * polygonal, and every other kind gives an unstructured grid.
 */
export const clip: FilterFunction<ClipOptions, Clipped> = filterFunction(clipFilter);
