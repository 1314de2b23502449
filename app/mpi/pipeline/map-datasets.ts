/** Ranks have the same blocks, so a dataset's place among them names it on every rank. */
import type { DataObject } from '../../../src/data/data-object.ts';
import type { Dataset } from '../../../src/data/dataset.ts';
import type { Combine } from '../controller/communicator.ts';

/** The dataset replaced, or the tree with each of its datasets replaced. */
export function mapDatasets(
  data: DataObject,
  replace: (dataset: Dataset, index: number) => Dataset,
): DataObject {
  if (data.kind === 'field') return data;
  let index = 0;
  return data.kind === 'multiblock'
    ? data.map((block) => replace(block, index++))
    : replace(data, 0);
}

/** Combines two ranks' lists, which have an entry for each dataset. */
export function zipWith<Value>(combine: Combine<Value>): Combine<Value[]> {
  return (lower, higher) => lower.map((value, index) => combine(value, higher[index]));
}
