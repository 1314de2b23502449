import {
  type FloatArray,
  isBigIntArray,
  isFloatArray,
  isTypedArray,
  type NumberArray,
  storageOf,
  type TypedArray,
} from '../../data/array-types.ts';
import type { ArrayValues, DataArray } from '../../data/data-array.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { type Incidence, Neighborhood, storedLists } from './neighborhood.ts';

interface AverageArgs<T> {
  readonly incidence: Incidence;
  readonly width: number;
  readonly from: T;
  readonly to: T;
}

/**
 * For each of `count` items, the mean of its neighbours' tuples, in the array's own type; or the
 * commonest value, for categories and text. An item without neighbours gets zeros.
 */
export function averageOver(
  executor: Executor,
  incidence: Incidence,
  count: number,
  { values: from, components: width }: DataArray,
  categorical = false,
): ArrayValues {
  if (!isTypedArray(from)) {
    const to = new Array<string>(width * count).fill('');
    combine<string>({ incidence, width, from, to }, 0, count, commonest);
    return to;
  }
  const to = executor.allocate(storageOf(from), width * count);
  const args = { incidence, width, from, to };
  if (categorical) executor.run(pickCommonest, args, count);
  else if (isFloatArray(from)) executor.run(averageFloats, args as AverageArgs<FloatArray>, count);
  else if (isBigIntArray(from))
    executor.run(averageBigInts, args as AverageArgs<BigInt64Array>, count);
  else executor.run(averageIntegers, args as AverageArgs<NumberArray>, count);
  return to;
}

const averageFloats = defineKernel(
  'averageFloats',
  (args: AverageArgs<FloatArray>, first, last) => {
    const { incidence, width, from, to } = args;
    const stored = storedLists(incidence, first, last);
    if (stored) {
      averageLists(stored.offsets, stored.ids, first, last, from, to, width);
      return;
    }
    const around = new Neighborhood(incidence);
    for (let item = first; item < last; item++) {
      const { ids, start, end } = around.moveTo(item);
      writeMean(ids, start, end, from, to, width * item, width);
    }
  },
);

function averageLists(
  offsets: Int32Array,
  ids: Int32Array,
  first: number,
  last: number,
  from: FloatArray,
  to: FloatArray,
  width: number,
): void {
  for (let item = first; item < last; item++) {
    writeMean(ids, offsets[item], offsets[item + 1], from, to, width * item, width);
  }
}

/** Sums three components at a time, so that a vector takes one pass. */
function writeMean(
  ids: Int32Array,
  start: number,
  end: number,
  from: FloatArray,
  to: FloatArray,
  at: number,
  width: number,
): void {
  const count = end - start || 1;
  let k = 0;
  for (; k + 3 <= width; k += 3) {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = start; i < end; i++) {
      const source = width * ids[i] + k;
      x += from[source];
      y += from[source + 1];
      z += from[source + 2];
    }
    to[at + k] = x / count;
    to[at + k + 1] = y / count;
    to[at + k + 2] = z / count;
  }
  for (; k < width; k++) {
    let sum = 0;
    for (let i = start; i < end; i++) sum += from[width * ids[i] + k];
    to[at + k] = sum / count;
  }
}

/** Gives each component of each item that has neighbours what `merge` makes of their values. */
function combine<T>(
  { incidence, width, from, to }: AverageArgs<Record<number, T>>,
  first: number,
  last: number,
  merge: (values: T[], count: number) => T,
): void {
  const around = new Neighborhood(incidence);
  const values: T[] = [];
  for (let item = first; item < last; item++) {
    const { ids, start, end } = around.moveTo(item);
    for (let k = 0; k < width && end > start; k++) {
      for (let i = start; i < end; i++) values[i - start] = from[width * ids[i] + k];
      to[width * item + k] = merge(values, end - start);
    }
  }
}

/** Halves round away from zero, as in VTK. */
function roundedMean(values: number[], count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i];
  return Math.sign(sum) * Math.round(Math.abs(sum) / count);
}

function exactMean(values: bigint[], count: number): bigint {
  let sum = 0n;
  for (let i = 0; i < count; i++) sum += values[i];
  return (2n * sum + BigInt(sum < 0n ? -count : count)) / BigInt(2 * count);
}

/** A tie goes to the least value, so that the order of the neighbours does not matter. */
function commonest<T>(values: T[], count: number): T {
  let best = values[0];
  let most = 0;
  for (let i = 0; i < count && most <= count / 2; i++) {
    let votes = 0;
    for (let j = i; j < count; j++) if (values[j] === values[i]) votes++;
    if (votes < most || (votes === most && !(values[i] < best))) continue;
    best = values[i];
    most = votes;
  }
  return best;
}

const averageIntegers = defineKernel<AverageArgs<NumberArray>>(
  'averageIntegers',
  (args, first, last) => combine(args, first, last, roundedMean),
);

const averageBigInts = defineKernel<AverageArgs<BigInt64Array>>(
  'averageBigInts',
  (args, first, last) => combine(args, first, last, exactMean),
);

const pickCommonest = defineKernel<AverageArgs<TypedArray>>('pickCommonest', (args, first, last) =>
  combine<number | bigint>(args, first, last, commonest),
);
