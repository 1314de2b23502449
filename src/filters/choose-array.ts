/** One rule for the array that a filter takes when it is given no name. */
import type { Role } from '../data/attributes.ts';
import { describesCells } from '../data/cell-source.ts';
import type { DataArray } from '../data/data-array.ts';
import { type Dataset, type FoundArray, findArray } from '../data/dataset.ts';
import { CellwrightError } from '../errors.ts';

export interface ArrayChoice {
  array?: string;
  /** Where to look for the array. Default: on the points, and then on the cells. */
  association?: 'point' | 'cell';
}

export const ASSOCIATION_OPTION = {
  kind: 'choice',
  choices: ['point', 'cell'],
  summary: 'Where the array is. Default: on the points, or else on the cells',
} as const;

/** Whether an array is a field, and not a part of the description of the cells. */
export function isField({ name }: DataArray): boolean {
  return !describesCells(name);
}

/**
 * The array with the role, or else the first of its usual shape. Any numbers will do for scalars
 * after that, but normals and texture coordinates never pass for vectors.
 */
export function defaultArray(
  input: Dataset,
  role: 'scalars' | 'vectors',
  only?: 'point' | 'cell',
): FoundArray | undefined {
  const numeric = (only ? [only] : (['point', 'cell'] as const)).flatMap((association) =>
    [...input[`${association}Data`]]
      .filter((array) => array.type !== 'string' && isField(array))
      .map((array) => ({ array, association })),
  );
  const has = ({ array, association }: FoundArray, wanted: Role): boolean =>
    input[`${association}Data`].getRole(wanted) === array;
  if (role === 'scalars') {
    const active = numeric.find((found) => has(found, role));
    return active ?? numeric.find(({ array }) => array.components === 1) ?? numeric[0];
  }
  const triples = numeric.filter(({ array }) => array.components === 3);
  return (
    triples.find((found) => has(found, role)) ??
    triples.find((found) => !has(found, 'normals') && !has(found, 'textureCoords'))
  );
}

/** The named array, or else the default one. */
export function chooseArray(
  input: Dataset,
  role: 'scalars' | 'vectors',
  { array, association }: ArrayChoice,
): FoundArray {
  if (array !== undefined) return findArray(input, array, association);
  const found = defaultArray(input, role, association);
  if (found) return found;
  const place = association ?? 'point or cell';
  const wanted =
    role === 'scalars' ? `numeric ${place} array` : `${place} array of vectors (3 components)`;
  throw new CellwrightError(
    'unknown-array',
    `There is no ${wanted} in ${input.name ?? 'the dataset'}; make one with calculator`,
  );
}
