import { allocateLocal } from '../../data/array-types.ts';
import { type DataObject, datasetsOf } from '../../data/data-object.ts';
import { type Dataset, isDataset } from '../../data/dataset.ts';
import { emptyDataset } from '../pieces/empty-like.ts';
import { mergeMeshes } from '../pieces/merge-meshes.ts';
import type { WriteOptions } from '../write-options.ts';

/** For formats that hold one dataset: appends the blocks of a tree, or wraps bare arrays. */
export function toDataset(data: DataObject, { onWarning }: WriteOptions): Dataset {
  if (isDataset(data)) return data;
  const datasets = datasetsOf(data);
  if (datasets.length === 1 && data.fieldData.size === 0) return datasets[0];
  const kind = datasets.every((dataset) => dataset.kind === 'polygonal')
    ? 'polygonal'
    : 'unstructured';
  const context = {
    allocate: allocateLocal,
    warn: (message: string): void => onWarning?.(`In merging the blocks, ${message}`),
  };
  const whole =
    datasets.length > 0 ? mergeMeshes(datasets, kind, context) : emptyDataset('unstructured');
  for (const array of data.fieldData) whole.fieldData.add(array);
  return whole;
}
