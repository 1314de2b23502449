import type { StoreBase } from '../../components/store.ts';
import type { NumberArray } from '../../src/data/array-types.ts';
import { sameOption } from '../../src/options.ts';

/** The shortest decimal that gives the same Float32, so that an opacity of 0.3 is saved as that. */
function shorten(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/**
 * An entity's values in the columns that differ from their initial ones, as options. A column of
 * bytes is a switch, unless `choices` has the words that it indexes.
 */
export function readRow(
  store: StoreBase,
  entity: number,
  choices: Readonly<Record<string, readonly string[]>> = {},
): Record<string, unknown> {
  const columns = store as unknown as Record<string, NumberArray>;
  const row: Record<string, unknown> = {};
  for (const [name, column] of Object.entries(store.schema)) {
    const values = columns[name];
    if (!('type' in column)) {
      if (values[entity] !== undefined) row[name] = values[entity];
      continue;
    }
    const { length } = column.initial;
    const stored = Array.from(values.subarray(length * entity, length * (entity + 1)));
    const numbers = values instanceof Float32Array ? stored.map(shorten) : stored;
    if (sameOption(numbers, column.initial)) continue;
    if (values instanceof Uint8Array) row[name] = choices[name]?.[numbers[0]] ?? numbers[0] === 1;
    else row[name] = length === 1 ? numbers[0] : numbers;
  }
  return row;
}
