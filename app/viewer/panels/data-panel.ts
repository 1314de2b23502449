import { isEmptyBounds } from '../../../src/data/bounds.ts';
import type { DataArray } from '../../../src/data/data-array.ts';
import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import type { Dataset } from '../../../src/data/dataset.ts';
import { html, type Part } from '../dom.ts';
import { listBlocks } from '../list-blocks.ts';
import { formatCount, formatNumber, formatTuple } from '../number-text.ts';
import type { Stage } from '../stage.ts';
import { type Row, table } from './controls.ts';

const MOST_ROWS = 200;
const MOST_TUPLES = 6;

/** What a stage's result holds. It starts open where the numbers are all that there is to see. */
export function dataPanel(stage: Stage): Part {
  const content = html('div', { class: 'fields' });
  const element = html('details', {}, html('summary', {}, 'Data'), content);
  let listed: DataObject | undefined;
  let isFirst = true;
  const sync = (): void => {
    const { output } = stage.node;
    if (!output) return;
    if (isFirst) element.open = output.kind === 'field' || output.pointCount <= 1;
    isFirst = false;
    if (!element.open || output === listed) return;
    listed = output;
    const tables = describe(output, stage.summary as Dataset).filter(([, rows]) => rows.length > 0);
    content.replaceChildren(
      ...tables.flatMap(([heading, rows]) => [html('h3', {}, heading), table(shortened(rows))]),
    );
  };
  element.addEventListener('toggle', sync);
  return { element, sync };
}

function shortened(rows: Row[]): Row[] {
  const more = rows.length - MOST_ROWS;
  return more > 0 ? [...rows.slice(0, MOST_ROWS), ['…', `${formatCount(more)} more`]] : rows;
}

function describe(data: DataObject, summary: Dataset): [string, Row[]][] {
  const fields: [string, Row[]] = ['Field arrays', arrayRows(data.fieldData, true)];
  if (data.kind === 'field') return [fields];
  const { bounds } = summary;
  const isOne = datasetsOf(data)[0] === summary;
  const size: Row[] = [
    ['Kind', 'dimensions' in data ? `${data.kind}, ${data.dimensions.join(' × ')}` : data.kind],
    ['Points', formatCount(data.pointCount)],
    ['Cells', formatCount(data.cellCount)],
    ...[...(isEmptyBounds(bounds) ? '' : 'XYZ')].map(
      (axis, i): Row => [axis, span(bounds.slice(2 * i, 2 * i + 2))],
    ),
  ];
  const blocks = (data.kind === 'multiblock' ? listBlocks(data) : []).map(
    ({ path, kind, cellCount }): Row => [
      path.join('/'),
      cellCount === undefined ? (kind ?? 'empty') : `${formatCount(cellCount)} cells`,
    ],
  );
  return [
    ['Size', size],
    ['Blocks', blocks],
    ['Point arrays', arrayRows(summary.pointData, isOne && data.pointCount === 1)],
    ['Cell arrays', arrayRows(summary.cellData, isOne && data.cellCount === 1)],
    fields,
  ];
}

function span(range: readonly number[]): string {
  return range.map(formatNumber).join(' to ');
}

function arrayRows(arrays: Iterable<DataArray>, showsValues: boolean): Row[] {
  return Array.from(arrays, (array): Row => {
    const { name, type, tupleCount, components } = array;
    if (showsValues && tupleCount <= MOST_TUPLES) {
      return [name, Array.from({ length: tupleCount }, (_, i) => formatTuple(array, i)).join('; ')];
    }
    if (type === 'string') return [name, 'text'];
    if (Number.isNaN(array.range()[0])) return [name, 'no finite value'];
    return [components > 1 ? `|${name}|` : name, span(array.range())];
  });
}
