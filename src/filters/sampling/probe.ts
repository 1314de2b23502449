import { CellType } from '../../data/cell-type.ts';
import type { DataObject, MultiBlock } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { PolyData } from '../../data/meshes.ts';
import type { Executor } from '../../parallel/executor.ts';
import type { TreeFilterDefinition } from '../definition.ts';
import { filterFunction } from '../filter-function.ts';
import { asOneDataset, fieldOf, type SamplingOptions, TOLERANCE_OPTION } from './field.ts';
import { sampleOnto } from './sample-field.ts';

export interface ProbeOptions<Points extends DataObject = DataObject> extends SamplingOptions {
  /** The dataset at whose points the input is sampled. Default: one point, at the input's centre. */
  points?: Points;
}

function run(input: DataObject, options: ProbeOptions, executor: Executor): Dataset | MultiBlock {
  const field = fieldOf(executor, input, options);
  const cells = { types: CellType.Vertex, connectivity: [0] };
  const { points = new PolyData({ points: field.dataset.center, cells }) } = options;
  if (points.kind === 'multiblock')
    return points.map((block) => sampleOnto(executor, field, block));
  return sampleOnto(executor, field, asOneDataset(executor, points));
}

export const probeFilter: TreeFilterDefinition<ProbeOptions, Dataset | MultiBlock> = {
  name: 'probe',
  summary: "The input's values at the points of another dataset",
  options: {
    points: { kind: 'data', summary: "Where to sample. Default: the input's centre" },
    tolerance: TOLERANCE_OPTION,
  },
  takesTrees: true,
  needsWhole: true,
  movesPoints: true,
  resolve: (_, options) => options,
  run,
};

/**
 * The dataset `points`, with the input's point and cell arrays sampled at each of its points. Where
 * no cell is found, the values are 0, and so is the array `vtkValidPointMask`.
 */
export const probe = filterFunction(probeFilter) as <
  Points extends Dataset | MultiBlock = PolyData,
>(
  input: DataObject,
  options?: ProbeOptions<Points>,
) => Points;
