import { listNames } from '../src/data/attributes.ts';
import { type DataObject, datasetsOf } from '../src/data/data-object.ts';
import { shapingArrays } from '../src/data/same-geometry.ts';
import { CellwrightError, quote } from '../src/errors.ts';

/**
 * Forgets what was derived from the named arrays, or with no names from anything in the data.
 * Returns whether the shape that is drawn may have changed.
 */
export function renewArrays(data: DataObject, names: readonly string[]): boolean {
  const datasets = datasetsOf(data);
  const groups = datasets.flatMap(({ pointData, cellData }) => [pointData, cellData]);
  groups.push(...new Set([data, ...datasets].map(({ fieldData }) => fieldData)));
  const missing = names.find((name) => !groups.some((group) => group.has(name)));
  if (missing !== undefined) {
    const known = listNames([...new Set(groups.flatMap((group) => group.names))]);
    throw new CellwrightError(
      'unknown-array',
      `No array ${quote(String(missing))} in ${data.name ?? 'the dataset'}; it has ${known}`,
    );
  }
  const shaping = datasets.flatMap(shapingArrays);
  let reshaped = names.length === 0;
  for (const group of groups) {
    for (const array of group) {
      if (names.length > 0 && !names.includes(array.name)) continue;
      reshaped ||= shaping.includes(array.values);
      array.knownRanges.clear();
      // Workers and the GPU know an array by its identity.
      group.add(array.withValues(array.values));
    }
  }
  if (names.length === 0) for (const dataset of datasets) dataset.knownBounds = undefined;
  return reshaped;
}
