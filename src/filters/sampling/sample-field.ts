/** The values of all a dataset's arrays at any points. */

import {
  bytesOf,
  type FloatArray,
  isBigIntArray,
  isFloatArray,
  isTypedArray,
  limitsOf,
  type NumericType,
  storageOf,
  type TypedArray,
} from '../../data/array-types.ts';
import { Attributes } from '../../data/attributes.ts';
import { withSameGeometry } from '../../data/copy.ts';
import type { ArrayValues, DataArray } from '../../data/data-array.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { type PointSource, readPoint } from '../../data/point-source.ts';
import { QUERIES_PER_SHARD } from '../../locators/queries/batches.ts';
import { CellFinder } from '../../locators/queries/cell-finder.ts';
import { orderPoints } from '../../locators/queries/query-order.ts';
import type { Located } from '../../locators/structure.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { isField } from '../choose-array.ts';
import { gather, gatherText } from '../output/gather.ts';
import type { Field } from './field.ts';

export const VALID_MASK = 'vtkValidPointMask';

interface Transfer<T = TypedArray> {
  readonly from: T;
  readonly to: T;
  readonly width: number;
  /** Curved cells have negative weights, which can carry an integer past what its type holds. */
  readonly limits: readonly [number, number];
}

/** A point with no weight has no say, even if its value is not finite. */
function mixFloats(
  { from, to, width }: Transfer<FloatArray>,
  finder: CellFinder,
  id: number,
): void {
  const { ids, size, position } = finder;
  const { weights } = position;
  for (let k = 0; k < width; k++) {
    let sum = 0;
    for (let i = 0; i < size; i++)
      if (weights[i] !== 0) sum += weights[i] * from[width * ids[i] + k];
    to[width * id + k] = sum;
  }
}

/** Steps from the first point's value, so that 64-bit ids keep all their digits. */
function mixIntegers({ from, to, width, limits }: Transfer, finder: CellFinder, id: number): void {
  const { ids, size, position } = finder;
  for (let k = 0; k < width; k++) {
    const base = from[width * ids[0] + k];
    let step = 0;
    for (let i = 1; i < size; i++) {
      step += position.weights[i] * Number((from[width * ids[i] + k] as bigint) - (base as bigint));
    }
    const rough = Number(base) + step;
    const isWide = isBigIntArray(to);
    if (step !== 0 && (rough < limits[0] || rough > limits[1])) {
      const limit = limits[rough < limits[0] ? 0 : 1];
      to[width * id + k] = isWide ? BigInt(limit) : limit;
    } else
      to[width * id + k] = isWide ? BigInt(base) + BigInt(Math.round(step)) : Math.round(rough);
  }
}

function heaviestPoint({ ids, size, position }: CellFinder): number {
  let heaviest = 0;
  for (let i = 1; i < size; i++) if (position.weights[i] > position.weights[heaviest]) heaviest = i;
  return ids[heaviest];
}

interface SampleArgs {
  located: Located;
  tolerance: number;
  points: PointSource;
  order: Int32Array | undefined;
  guesses: Int32Array | undefined;
  floats: Transfer<FloatArray>[];
  integers: Transfer[];
  /** These are 0 where no cell is found. */
  valid: Uint8Array;
  cellIds: Int32Array;
  nearestIds: Int32Array | undefined;
}

const x = new Float64Array(3);

const sampleEach = defineKernel('sampleEach', (args: SampleArgs, start, end) => {
  const { tolerance, points, order, guesses, floats, integers, valid, cellIds, nearestIds } = args;
  const finder = new CellFinder(args.located);
  for (let turn = start; turn < end; turn++) {
    const id = order === undefined ? turn : order[turn];
    readPoint(points, id, x, 0);
    const cell = finder.find(x, 0, tolerance, guesses === undefined ? -1 : guesses[id]);
    cellIds[id] = Math.max(cell, 0);
    if (nearestIds !== undefined) nearestIds[id] = cell < 0 ? 0 : heaviestPoint(finder);
    if (cell < 0) continue;
    valid[id] = 1;
    for (let i = 0; i < floats.length; i++) mixFloats(floats[i], finder, id);
    for (let i = 0; i < integers.length; i++) mixIntegers(integers[i], finder, id);
  }
});

/** The listed tuples where `valid` is set, and zeros or empty text elsewhere. */
function pickValid(
  executor: Executor,
  array: DataArray,
  ids: Int32Array,
  valid: Uint8Array,
): ArrayValues {
  const { values, components } = array;
  if (!isTypedArray(values)) {
    const text = gatherText(values, components, ids);
    return text.map((item, i) => (valid[Math.floor(i / components)] ? item : ''));
  }
  if (values.length === 0) return executor.allocate(storageOf(values), components * ids.length);
  const picked = gather(executor, values, components, ids);
  const bytes = bytesOf(picked);
  const width = components * values.BYTES_PER_ELEMENT;
  for (let id = 0; id < valid.length; id++) {
    for (let at = width * id; !valid[id] && at < width * (id + 1); at++) bytes[at] = 0;
  }
  return picked;
}

export interface Places {
  readonly points: PointSource;
  readonly count: number;
  /** A cell to try first for each. */
  readonly guesses?: Int32Array;
}

function sample(
  workspace: Workspace,
  field: Field,
  { points, count, guesses }: Places,
): Attributes {
  const { dataset, located, tolerance } = field;
  const onPoints = [...dataset.pointData].filter(isField);
  const onCells = [...dataset.cellData].filter(
    (array) => isField(array) && !dataset.pointData.has(array.name),
  );
  const transfers = onPoints.map(({ values: from, components: width, type }) => {
    if (!isTypedArray(from)) return undefined;
    const to = workspace.allocate(storageOf(from), width * count);
    return { from, to, width, limits: limitsOf(type as NumericType) };
  });
  const numeric = transfers.filter((transfer) => transfer !== undefined);
  const floats = numeric.filter(({ from }) => isFloatArray(from)) as Transfer<FloatArray>[];
  const integers = numeric.filter(({ from }) => !isFloatArray(from));
  const valid = workspace.allocate(Uint8Array, count);
  const cellIds = workspace.scratch(Int32Array, count);
  const nearestIds =
    numeric.length < onPoints.length ? workspace.scratch(Int32Array, count) : undefined;
  const order = guesses ? undefined : orderPoints(workspace, located, points);
  const args = {
    located,
    tolerance,
    points,
    order,
    guesses,
    floats,
    integers,
    valid,
    cellIds,
    nearestIds,
  };
  workspace.run(sampleEach, args, count, QUERIES_PER_SHARD);

  const sampled = new Attributes('point', count, [
    ...onPoints.map((array, i) =>
      array.withValues(
        transfers[i]?.to ?? pickValid(workspace, array, nearestIds as Int32Array, valid),
      ),
    ),
    ...onCells.map((array) => array.withValues(pickValid(workspace, array, cellIds, valid))),
  ]);
  sampled.copyRoles(dataset.pointData);
  sampled.add({ name: VALID_MASK, values: valid });
  return sampled;
}

/**
 * Point arrays are interpolated, with integers rounded and text from the nearest point. Cell arrays
 * give the value of the cell. The mask says where there was one.
 */
export function sampleField(executor: Executor, field: Field, places: Places): Attributes {
  return withScratch(executor, (workspace) => sample(workspace, field, places));
}

/** A dataset with the field's values on its points, after any of its own that have other names. */
export function sampleOnto<T extends Dataset>(executor: Executor, field: Field, target: T): T {
  const places = { points: pointSourceOf(target), count: target.pointCount };
  const sampled = sampleField(executor, field, places);
  const pointData = new Attributes('point', target.pointCount, target.pointData);
  for (const array of sampled) pointData.add(array);
  pointData.copyRoles(sampled);
  // The input's normals are those of its own surface, and would light the target wrongly.
  const own = target.pointData.getRole('normals')?.name;
  pointData.setRole('normals', own !== undefined && !sampled.has(own) ? own : undefined);
  const { fieldData, name = target.name } = field.dataset;
  return withSameGeometry(target, {
    pointData,
    fieldData: [...target.fieldData, ...fieldData],
    name,
    sourceCellIds: undefined,
  }) as T;
}
