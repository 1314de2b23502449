import { isTypedArray } from '../../data/array-types.ts';
import { DataArray } from '../../data/data-array.ts';
import type { FieldObject } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { CellwrightError } from '../../errors.ts';
import type { WriteOptions } from '../write-options.ts';
import type { Chunks } from './chunks.ts';
import { formatEach, formatterOf } from './format-numbers.ts';

/** Quotes text where it needs it. An apostrophe keeps spreadsheets from running it as a formula. */
function toField(text: string): string {
  const safe = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function headingsOf({ name, components, componentNames }: DataArray): string[] {
  return Array.from({ length: components }, (_, i) =>
    toField(components === 1 ? name : `${name}:${componentNames?.[i] || i}`),
  );
}

/** A row for each point, cell or tuple of field data, and a column for each component. */
export function* writeCsv(
  data: Dataset | FieldObject,
  { association = 'point' }: WriteOptions,
): Chunks {
  const attributes = data.kind === 'field' ? data.fieldData : data[`${association}Data`];
  const arrays = [...attributes];
  if (data.kind !== 'field' && association === 'point')
    arrays.unshift(new DataArray({ name: 'Points', values: data.points, components: 3 }));
  if (arrays.length === 0)
    throw new CellwrightError(
      'bad-option',
      `${data.name ?? 'The dataset'} has no ${attributes.association} arrays to write`,
    );
  yield `${arrays.flatMap(headingsOf).join(',')}\n`;
  const columns = arrays.flatMap(({ values, components, tupleCount }) => {
    const format = isTypedArray(values)
      ? formatterOf(values)
      : (index: number): string => toField(values[index]);
    return Array.from(
      { length: components },
      (_, i) => (row: number) => (row < tupleCount ? format(row * components + i) : ''),
    );
  });
  const rows = arrays.reduce((most, { tupleCount }) => Math.max(most, tupleCount), 0);
  yield* formatEach(rows, (row) => `${columns.map((column) => column(row)).join(',')}\n`);
}
