import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import type { MeshInit } from '../../data/meshes.ts';
import type { Executor } from '../../parallel/executor.ts';
import type { CellColumns } from './cell-columns.ts';
import { gather, gatherAttributes } from './gather.ts';
import { type PointRecipe, sampleAttributes, samplePoints } from './sample-points.ts';

/** A filter's result before any coordinate or array has been touched. */
export interface DerivedCells extends CellColumns {
  readonly recipe: PointRecipe;
}

/** Gives derived cells their points, and every array of the input. */
export function deriveMesh(executor: Executor, input: Dataset, derived: DerivedCells): MeshInit {
  const { cells, sourceCellIds, recipe } = derived;
  return {
    points: samplePoints(executor, pointSourceOf(input), recipe),
    cells,
    pointData: sampleAttributes(executor, input.pointData, recipe),
    cellData: gatherAttributes(executor, input.cellData, sourceCellIds),
    fieldData: input.fieldData,
    name: input.name,
    sourceCellIds,
    wholeCellIds: input.wholeCellIds && gather(executor, input.wholeCellIds, 1, sourceCellIds),
    trusted: true,
  };
}
