import { type Attributes, ROLES, type Role } from '../../src/data/attributes.ts';
import { type Bounds, isEmptyBounds, type Vec3 } from '../../src/data/bounds.ts';
import { cellTypeInfo } from '../../src/data/cell-type.ts';
import type { Range } from '../../src/data/data-array.ts';
import { type DataObject, datasetsOf } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { namesakeIn, summarizeBlocks } from '../../src/data/summarize-blocks.ts';
import { CellwrightError } from '../../src/errors.ts';
import { type BlockSummary, listBlocks } from '../viewer/list-blocks.ts';
import { formatCount, formatNumber } from '../viewer/number-text.ts';
import { withScene } from './compute.ts';
import { type Flags, workersOf } from './flags.ts';
import { printLines, tabulate } from './terminal.ts';

interface ArraySummary {
  name: string;
  type: string;
  components: number;
  tuples: number;
  /** Of the finite values, or of their magnitudes. None for text. */
  range: Range | null;
  roles: Role[];
}

/** What `--json` prints. */
interface Summary {
  file: string;
  kind: DataObject['kind'];
  pointCount: number;
  cellCount: number;
  dimensions?: Vec3;
  bounds: Bounds | null;
  cellTypes: Record<string, number>;
  pointData: ArraySummary[];
  cellData: ArraySummary[];
  fieldData: ArraySummary[];
  /** The rest describes the first of them. */
  timeSteps: readonly number[];
  blocks?: BlockSummary[];
}

const MOST_TIMES = 8;

/** `cellwright info FILE [--json]` */
export async function info([file, ...others]: string[], flags: Flags): Promise<void> {
  if (others.length > 0) throw new CellwrightError('bad-option', 'info takes one file');
  const summary = await withScene({ workers: workersOf(flags) }, async (scene) => {
    scene.clock.set({ prefetchBytes: 0 });
    const data = await scene.load<DataObject>(file).update();
    return summarize(file, data, await scene.clock.timeSteps());
  });
  printLines(flags.json ? JSON.stringify(summary, null, 2).split('\n') : describe(summary));
}

/** A tree's counts are sums over its blocks, and its arrays are those that any block has. */
function summarize(file: string, data: DataObject, timeSteps: number[]): Summary {
  const { pointCount = 0, cellCount = 0 } = data.kind === 'field' ? {} : data;
  const { bounds, pointData, cellData } = summarizeBlocks(data);
  const datasets = datasetsOf(data);
  return {
    file,
    kind: data.kind,
    pointCount,
    cellCount,
    dimensions: 'dimensions' in data ? data.dimensions : undefined,
    bounds: isEmptyBounds(bounds) ? null : bounds,
    cellTypes: countCellTypes(datasets),
    pointData: summarizeArrays(
      pointData,
      datasets.map((dataset) => dataset.pointData),
    ),
    cellData: summarizeArrays(
      cellData,
      datasets.map((dataset) => dataset.cellData),
    ),
    fieldData: summarizeArrays(data.fieldData, [data.fieldData]),
    timeSteps,
    blocks: data.kind === 'multiblock' ? listBlocks(data) : undefined,
  };
}

function countCellTypes(datasets: readonly Dataset[]): Record<string, number> {
  const counts = new Float64Array(256);
  for (const dataset of datasets) {
    if ('cells' in dataset) for (const type of dataset.cells.types) counts[type]++;
    else if (dataset.cellCount > 0) counts[dataset.cellType(0)] += dataset.cellCount;
  }
  return Object.fromEntries(
    [...counts.entries()]
      .filter(([, count]) => count > 0)
      .map(([type, count]) => [cellTypeInfo(type)?.name ?? `type ${type}`, count]),
  );
}

function summarizeArrays(joint: Attributes, blocks: readonly Attributes[]): ArraySummary[] {
  return Array.from(joint, (array) => {
    const parts = blocks.flatMap((attributes) => namesakeIn(attributes, array) ?? []);
    return {
      name: array.name,
      type: parts[0].type,
      components: array.components,
      tuples: parts.reduce((sum, { tupleCount }) => sum + tupleCount, 0),
      range: array.type === 'string' || Number.isNaN(array.range()[0]) ? null : array.range(),
      roles: ROLES.filter((role) => joint.getRole(role) === array),
    };
  });
}

function describe(summary: Summary): string[] {
  const { file, kind, dimensions, pointCount, cellCount, bounds, cellTypes, timeSteps } = summary;
  const span = (range: readonly number[]): string => range.map(formatNumber).join(' to ');
  const types = Object.entries(cellTypes).map(([name, count]) => `${formatCount(count)} ${name}`);
  const arrays = (['Point', 'Cell', 'Field'] as const).flatMap((place) => {
    const list = summary[`${place.toLowerCase() as Lowercase<typeof place>}Data`];
    const rows = list.map(({ name, type, components, range, roles }) => [
      name,
      components > 1 ? `${components} × ${type}` : type,
      range ? `${components > 1 ? 'magnitude ' : ''}${span(range)}` : '',
      roles.map((role) => `active ${role}`).join(', '),
    ]);
    return rows.length > 0 ? [`${place} arrays`, ...tabulate(rows)] : [];
  });
  const extents = [...'xyz'].map((axis, i) => [axis, span(bounds?.slice(2 * i, 2 * i + 2) ?? [])]);
  const times = timeSteps.map(formatNumber);
  if (times.length > MOST_TIMES) times.splice(MOST_TIMES - 2, times.length - MOST_TIMES + 1, '…');
  const blocks = (summary.blocks ?? []).map(({ path, kind: held, cellCount: cells }) => [
    '  '.repeat(path.length - 1) + path.at(-1),
    held ?? 'empty',
    cells === undefined ? '' : `${formatCount(cells)} ${cells === 1 ? 'cell' : 'cells'}`,
  ]);
  return [
    file,
    ...tabulate([
      ['kind', dimensions ? `${kind}, ${dimensions.join(' × ')}` : kind],
      ['points', formatCount(pointCount)],
      ['cells', formatCount(cellCount) + (types.length > 0 ? ` (${types.join(', ')})` : '')],
      ...(bounds ? extents : []),
      ...(times.length > 0 ? [['time steps', `${timeSteps.length} (${times.join(', ')})`]] : []),
    ]),
    ...(blocks.length > 0 ? ['Blocks', ...tabulate(blocks)] : []),
    ...arrays,
  ];
}
