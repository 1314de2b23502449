/** Choices that make a file worth looking at before anyone has touched a control. */
import type { DataArray } from '../../src/data/data-array.ts';
import type { Dataset, FoundArray } from '../../src/data/dataset.ts';
import type { ActorOptions } from '../actor-options.ts';
import type { Step } from './steps.ts';

/** Every array that can colour a dataset, those on the points first. */
export function numericArrays(dataset: Dataset): FoundArray[] {
  return (['point', 'cell'] as const).flatMap((association) =>
    [...dataset[`${association}Data`]]
      .filter(({ type }) => type !== 'string')
      .map((array) => ({ array, association })),
  );
}

/** Ids, ghost flags, normals and texture coordinates say how a mesh is made, and are no result. */
function isBookkeeping(dataset: Dataset, { array, association }: FoundArray): boolean {
  const attributes = dataset[`${association}Data`];
  return (
    /^vtk|(Id|ID|_id)s?$|^[Nn]ormals$/.test(array.name) ||
    attributes.getRole('normals') === array ||
    attributes.getRole('textureCoords') === array
  );
}

/** The active scalars if they vary, or else a result that does: real before whole, scalar first. */
export function chooseColorArray(dataset: Dataset): FoundArray | undefined {
  const varying = numericArrays(dataset).filter(({ array }) => array.range()[0] < array.range()[1]);
  const results = varying.filter((found) => !isBookkeeping(dataset, found));
  const reals = results.filter(({ array }) => array.type.startsWith('float'));
  return (
    varying.find(({ array, association }) => {
      return dataset[`${association}Data`].getRole('scalars') === array;
    }) ??
    reals.find(({ array }) => array.components === 1) ??
    reals[0] ??
    results[0]
  );
}

/** Arrays that filters add beside their real result. */
const BY_PRODUCTS = /^(vtk.*|Normals|Distance|IntegrationTime|SeedIds|ReasonForTermination)$/;

/** What colours a filter's result: an array that the filter made, or else that of its input. */
export function followColors(
  input: Dataset,
  output: Dataset,
  { colorBy, association }: ActorOptions,
): FoundArray | undefined {
  const known = new Set(numericArrays(input).map(({ array }) => array.name));
  const arrays = numericArrays(output);
  const made = arrays.filter(
    ({ array }) => !known.has(array.name) && !BY_PRODUCTS.test(array.name),
  );
  const kept = arrays.filter(({ array }) => array.name === colorBy);
  return (
    made.find(({ array }) => array.range()[0] < array.range()[1]) ??
    kept.find((found) => found.association === association) ??
    kept[0]
  );
}

/** A grid's outside is blank if its values span less than this part of the array's range. */
const BLANK_SPAN = 0.2;

/** Filters that each look inside a grid whose outside would be a box of one colour. */
export function chooseSteps(dataset: Dataset, colored: FoundArray | undefined): Step[] {
  if (!colored || !('dimensions' in dataset) || Math.min(...dataset.dimensions) < 3) return [];
  const { array, association } = colored;
  const counts = dataset.dimensions.map((count) => (association === 'point' ? count : count - 1));
  const [min, max] = array.range();
  if (spanOnBoundary(array, counts) >= BLANK_SPAN * (max - min)) return [];
  const slice = { filter: 'slice', options: { normal: 'z' } };
  if (association === 'cell') return [slice];
  return [{ filter: 'contour', options: { array: array.name } }, slice];
}

function spanOnBoundary({ values, components }: DataArray, [nx, ny, nz]: number[]): number {
  let min = Infinity;
  let max = -Infinity;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const isOuterRow = k === 0 || k === nz - 1 || j === 0 || j === ny - 1;
      for (let i = 0; i < nx; i += isOuterRow ? 1 : nx - 1) {
        const at = components * (i + nx * (j + ny * k));
        let squares = 0;
        for (let c = 0; c < components; c++) squares += Number(values[at + c]) ** 2;
        const value = components === 1 ? Number(values[at]) : Math.sqrt(squares);
        if (value < min) min = value;
        if (value > max) max = value;
      }
    }
  }
  return max - min;
}
