/** Filters that need all their input, yet need it in no one place. */
import { bytesOf, isTypedArray, type TypedArray } from '../../../src/data/array-types.ts';
import { diagonalOfBounds, isEmptyBounds } from '../../../src/data/bounds.ts';
import { CellType } from '../../../src/data/cell-type.ts';
import type { DataArray } from '../../../src/data/data-array.ts';
import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import type { Dataset } from '../../../src/data/dataset.ts';
import { PolyData } from '../../../src/data/meshes.ts';
import { summarizeBlocks } from '../../../src/data/summarize-blocks.ts';
import type { AnyFilter } from '../../../src/filters/definition.ts';
import { SIZE_NAMES } from '../../../src/filters/measure/cell-sizes.ts';
import { highestDimension } from '../../../src/filters/measure/integrate.ts';
import { asOneDataset } from '../../../src/filters/sampling/field.ts';
import { blankOutside } from '../../../src/filters/sampling/resample.ts';
import { VALID_MASK } from '../../../src/filters/sampling/sample-field.ts';
import type { Options } from '../../viewer/steps.ts';
import { conform } from './conform.ts';
import { mapDatasets, zipWith } from './map-datasets.ts';
import { measureWhole } from './measure-whole.ts';
import type { Rank } from './rank.ts';

/** Collective. Takes a rank's piece, and gives the result on rank 0. */
type Reduction = (
  rank: Rank,
  filter: AnyFilter,
  piece: DataObject,
  options: Options,
) => Promise<DataObject | undefined>;

const outline: Reduction = async (rank, filter, piece, options) => {
  const whole = measureWhole(rank, piece);
  return rank.isRoot ? rank.filter(filter, whole, options) : undefined;
};

interface Integral {
  readonly dimension: number;
  readonly sums: Dataset;
}

const sizeOf = ({ dimension, sums }: Integral): number =>
  dimension < 0 ? 0 : sums.cellData.require(SIZE_NAMES[dimension]).toNumbers()[0];

/** Adds to the first. Only the highest dimension counts, and only arrays that both have. */
function addIntegrals(a: Integral, b: Integral): Integral {
  if (a.dimension !== b.dimension) return b.dimension > a.dimension ? b : a;
  const weight = sizeOf(b) / (sizeOf(a) + sizeOf(b)) || 0;
  const { points } = a.sums;
  for (const axis of points.keys()) points[axis] += weight * (b.sums.points[axis] - points[axis]);
  for (const side of ['pointData', 'cellData'] as const) {
    for (const array of [...a.sums[side]]) {
      const other = b.sums[side].get(array.name);
      if (other?.components !== array.components) a.sums[side].delete(array.name);
      else for (const [i, sum] of other.toNumbers().entries()) array.toNumbers()[i] += sum;
    }
  }
  return a;
}

const integrate: Reduction = async (rank, filter, piece, { mean }) => {
  const dimension = highestDimension(rank.executor, piece);
  const own = { dimension, sums: (await rank.filter(filter, piece, {})) as Dataset };
  const total = rank.world.reduce(own, addIntegrals);
  if (!total || !mean) return total?.sums;
  const { pointData, cellData } = total.sums;
  const [size, sizes] = [sizeOf(total), cellData.get(SIZE_NAMES[total.dimension])];
  for (const array of [...pointData, ...cellData].filter((other) => other !== sizes)) {
    const sums = array.toNumbers();
    for (const i of sums.keys()) sums[i] /= size;
  }
  return total.sums;
};

function copyTuples(from: DataArray, to: DataArray, ids: readonly number[]): void {
  const [source, target] = [from, to].map(({ values }) =>
    isTypedArray(values) ? bytesOf(values) : (values as string[]),
  );
  const width = to.components * ((to.values as TypedArray).BYTES_PER_ELEMENT ?? 1);
  for (const id of ids)
    for (let at = width * id; at < width * (id + 1); at++) target[at] = source[at];
}

/** Fills in the samples that the first missed. */
function joinSamples(a: Dataset, b: Dataset): Dataset {
  const [have, offered] = [a, b].map(({ pointData }) => pointData.require(VALID_MASK).toNumbers());
  const ids: number[] = [];
  for (let id = 0; id < have.length; id++) if (offered[id] && !have[id]) ids.push(id);
  for (const array of a.pointData) copyTuples(b.pointData.require(array.name), array, ids);
  return a;
}

/** A millionth of the whole's diagonal, or the rounding of its coordinates if that is more. */
function toleranceFor(whole: DataObject): number {
  const { bounds } = summarizeBlocks(whole);
  if (isEmptyBounds(bounds)) return 0;
  const isSingle = datasetsOf(whole).every(
    (dataset) =>
      dataset.kind !== 'image' &&
      dataset.kind !== 'rectilinear' &&
      dataset.points instanceof Float32Array,
  );
  const rounding = (isSingle ? 2 ** -23 : 8 * Number.EPSILON) * Math.max(...bounds.map(Math.abs));
  return Math.max(1e-6 * diagonalOfBounds(bounds), rounding);
}

/** Every rank samples its piece at all the points, and each point takes the first that hit. */
const sample: Reduction = async (rank, filter, piece, options) => {
  const whole = measureWhole(rank, piece);
  const { tolerance = toleranceFor(whole) } = options;
  const cells = { types: CellType.Vertex, connectivity: [0] };
  const { center } = summarizeBlocks(whole);
  const own = await rank.filter(filter, conform(rank, asOneDataset(rank.executor, piece)), {
    ...options,
    tolerance,
    ...('points' in filter.options && {
      points: options.points ?? new PolyData({ points: center, cells }),
    }),
    ...('blank' in filter.options && { blank: false }),
  });
  const joined = rank.world.reduce(datasetsOf(own), zipWith(joinSamples));
  if (!joined) return undefined;
  if ('blank' in filter.options && options.blank !== false) blankOutside(rank.executor, joined[0]);
  return mapDatasets(own, (_, index) => joined[index]);
};

export const REDUCTIONS: Readonly<Record<string, Reduction | undefined>> = {
  outline,
  integrate,
  probe: sample,
  sampleLine: sample,
  resample: sample,
};
