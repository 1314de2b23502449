import { copyArray, type NumberArray } from '../../data/array-types.ts';
import type { Component, DataArray } from '../../data/data-array.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { Executor } from '../../parallel/executor.ts';
import { isShared } from '../../parallel/shared-memory.ts';
import { chooseArray } from '../choose-array.ts';

export interface ScalarOptions {
  /** A point array. Default: the active scalars, or else the first numeric point array. */
  array?: string;
  /** Default: the array's only component, or else its magnitude. */
  component?: Component;
}

export const COMPONENT_OPTION = {
  kind: 'component',
  summary: 'A component of the array. Default: the only one, or else the magnitude',
} as const;

export function findScalars(input: Dataset, name: string | undefined): DataArray {
  return chooseArray(input, 'scalars', { array: name, association: 'point' }).array;
}

export function middleOfRange(array: DataArray, component: Component | undefined): number {
  const [min, max] = array.range(component);
  return Number.isNaN(min) ? 0 : min / 2 + max / 2;
}

/** One number for each point, where every thread can read it. */
export function scalarsOf(executor: Executor, input: Dataset, options: ScalarOptions): NumberArray {
  const scalars = findScalars(input, options.array).toScalars(options.component);
  return executor.threads > 1 && !isShared(scalars)
    ? copyArray(scalars, executor.allocate)
    : scalars;
}
