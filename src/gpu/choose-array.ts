import type { Component, DataArray } from '../data/data-array.ts';
import { type Dataset, type FoundArray, findArray } from '../data/dataset.ts';
import { CellwrightError, quote } from '../errors.ts';
import type { Category } from './color-maps.ts';

export const MOST_CATEGORIES = 256;

/** The array of this name, or with none the active scalars. */
export function chooseArray(
  dataset: Dataset,
  name: string | undefined,
  association: 'point' | 'cell' | undefined,
): FoundArray | undefined {
  if (name !== undefined) return findArray(dataset, name, association);
  for (const association of ['point', 'cell'] as const) {
    const array = dataset[`${association}Data`].getRole('scalars');
    if (array && array.type !== 'string') return { array, association };
  }
  return undefined;
}

/** Arrays are replaced when their values change, so what is found in one holds. */
const distinctValues = new WeakMap<DataArray, Map<Component | undefined, Set<number>>>();

/** The distinct values of some arrays, rising, each labelled with itself. */
export function findCategories(arrays: DataArray[], component: Component | undefined): Category[] {
  const found = new Set(arrays.flatMap((array) => [...distinctIn(array, component)]));
  if (found.size > MOST_CATEGORIES) {
    throw new CellwrightError(
      'bad-option',
      `Array ${quote(arrays[0].name)} has over ${MOST_CATEGORIES} distinct values; use bands in place of categories`,
    );
  }
  return [...found]
    .sort((a, b) => a - b)
    .map((value) => ({
      value,
      label: `${Number.isInteger(value) ? value : +value.toPrecision(6)}`,
    }));
}

function distinctIn(array: DataArray, component: Component | undefined): Set<number> {
  const byComponent = distinctValues.get(array) ?? new Map<Component | undefined, Set<number>>();
  const known = byComponent.get(component);
  if (known) return known;
  const found = new Set<number>();
  const scalars = array.toScalars(component);
  for (let i = 0; i < scalars.length && found.size <= MOST_CATEGORIES; i++) {
    if (scalars[i] !== scalars[i - 1] && !Number.isNaN(scalars[i])) found.add(scalars[i]);
  }
  distinctValues.set(array, byComponent.set(component, found));
  return found;
}

/** Where a log scale starts: at the least value above zero, or infinity if there is none. */
export function leastPositive(array: DataArray, component: Component | undefined): number {
  const [min] = array.range(component);
  if (min > 0) return min;
  const scalars = array.toScalars(component);
  let least = Infinity;
  for (let i = 0; i < scalars.length; i++)
    if (scalars[i] > 0 && scalars[i] < least) least = scalars[i];
  return least;
}
