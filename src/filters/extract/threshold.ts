import type { NumberArray } from '../../data/array-types.ts';
import { CellCursor, type CellSource, cellSourceOf } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Component, Range } from '../../data/data-array.ts';
import { type Dataset, findArray } from '../../data/dataset.ts';
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { type ArrayChoice, ASSOCIATION_OPTION, chooseArray } from '../choose-array.ts';
import { COMPONENT_OPTION } from '../cut/scalar-options.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { copyMarkedCells } from './copy-listed-cells.ts';

export interface ThresholdOptions extends ArrayChoice {
  /** A point or cell array. Default: the active scalars, or else the first of one component. */
  array?: string;
  /** Default: the array's only component, or else its magnitude. */
  component?: Component;
  /** Both ends are included, and may be infinite. Default: the range of the finite values. */
  range?: Range;
  /** Whether all of a cell's points must be in range, or else any one. Default: false. */
  allPoints?: boolean;
  /** Whether to keep exactly the other cells. Default: false. */
  invert?: boolean;
}

function resolve(
  input: Dataset,
  options: ThresholdOptions,
): ThresholdOptions & Required<Omit<ThresholdOptions, 'component'>> {
  const { component, allPoints = false, invert = false } = options;
  const { array, association } = chooseArray(input, 'scalars', options);
  const ends = options.range ?? array.range(component);
  const range: Range = Number.isNaN(ends[0]) ? [0, 0] : ends;
  return { array: array.name, association, component, range, allPoints, invert };
}

function run(
  workspace: Workspace,
  input: Dataset,
  options: ThresholdOptions,
): PolyData | UnstructuredGrid {
  const { array, association, component, range, allPoints, invert } = resolve(input, options);
  const values = findArray(input, array, association).array.toScalars(component);
  const inRange = workspace.scratch(Uint8Array, values.length);
  markRange(values, range[0], range[1], inRange);
  const marks = workspace.scratch(Uint8Array, input.cellCount);
  const onPoints = association === 'point';
  const args = { source: cellSourceOf(input), inRange, onPoints, allPoints, invert, marks };
  workspace.run(markCells, args, input.cellCount);
  return copyMarkedCells(workspace, input, marks);
}

function markRange(values: NumberArray, min: number, max: number, inRange: Uint8Array): void {
  for (let i = 0; i < values.length; i++) {
    inRange[i] = Number(values[i] >= min) & Number(values[i] <= max);
  }
}

interface MarkArgs {
  source: CellSource;
  inRange: Uint8Array;
  onPoints: boolean;
  allPoints: boolean;
  invert: boolean;
  marks: Uint8Array;
}

const markCells = defineKernel('markThresholdCells', (args: MarkArgs, first, end) => {
  const { inRange, onPoints, allPoints, invert, marks } = args;
  const cursor = new CellCursor(args.source);
  for (let cell = first; cell < end; cell++) {
    const { ids, start, size, type } = cursor.moveTo(cell);
    let count = onPoints ? 0 : inRange[cell] * size;
    if (onPoints) for (let k = start; k < start + size; k++) count += inRange[ids[k]];
    const passes = allPoints ? count === size : count > 0;
    marks[cell] = Number(passes !== invert && size > 0 && type !== CellType.Empty);
  }
});

export const thresholdFilter: FilterDefinition<ThresholdOptions, PolyData | UnstructuredGrid> = {
  name: 'threshold',
  summary: 'The whole cells where an array is within a range',
  options: {
    array: { kind: 'anyArray', summary: 'A point or cell array. Default: the active scalars' },
    association: ASSOCIATION_OPTION,
    component: COMPONENT_OPTION,
    range: { kind: 'range', summary: 'The least and greatest value to keep. Default: all finite' },
    allPoints: { kind: 'boolean', summary: "Test all of a cell's points, not any. Default: false" },
    invert: { kind: 'boolean', summary: 'Keep the other cells. Default: false' },
  },
  resolve,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/** The whole cells where a point or cell array is within a range. NaN is in no range. */
export const threshold: FilterFunction<ThresholdOptions, PolyData | UnstructuredGrid> =
  filterFunction(thresholdFilter);
