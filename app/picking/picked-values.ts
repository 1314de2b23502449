import type { DataArray } from '../../src/data/data-array.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { GHOST_ARRAY } from '../../src/data/ghosts.ts';
import type { CellPlace } from '../../src/locators/answers.ts';
import type { PickedValue } from './pick-types.ts';

/** Text comes from the point with the most weight. */
function mix(array: DataArray, ids: readonly number[], weights: readonly number[]): PickedValue {
  const { values, components, type } = array;
  const heaviest = ids[weights.indexOf(Math.max(...weights))];
  const tuple = Array.from({ length: components }, (_, k) => {
    const at = (id: number): number => Number(values[components * id + k]);
    if (type === 'string') return values[components * heaviest + k];
    // A value that all the points share stays exactly as it is.
    if (ids.every((id) => at(id) === at(heaviest))) return at(heaviest);
    return ids.reduce((sum, id, i) => (weights[i] === 0 ? sum : sum + weights[i] * at(id)), 0);
  });
  return (components === 1 ? tuple[0] : tuple) as PickedValue;
}

/** Of a point array and a cell array with one name, this gives the point array. */
export function valuesAt(dataset: Dataset, place: CellPlace): Record<string, PickedValue> {
  const { pointData, cellData } = dataset;
  const entries = [
    ...[...pointData].map((array) => [array.name, mix(array, place.pointIds, place.weights)]),
    ...[...cellData]
      .filter(({ name }) => !pointData.has(name))
      .map((array) => [array.name, mix(array, [place.cellId], [1])]),
  ];
  return Object.fromEntries(entries.filter(([name]) => name !== GHOST_ARRAY));
}
