import { type CellSource, cellSourceOf } from '../../data/cell-source.ts';
import type { Dataset } from '../../data/dataset.ts';
import { type MeshInit, PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';
import { allocateCells, CELL_COUNTS, type CellColumns } from '../output/cell-columns.ts';
import { compactPoints } from '../output/compact-points.ts';
import { copyCells, measureCells } from '../output/copy-cells.ts';
import { deriveMesh } from '../output/derive-mesh.ts';
import { keepPoints } from '../output/sample-points.ts';

/** Polygonal data stays polygonal, and every other kind gives an unstructured grid. */
export function meshLike(input: Dataset, init: MeshInit): PolyData | UnstructuredGrid {
  return input.kind === 'polygonal' ? new PolyData(init) : new UnstructuredGrid(init);
}

/** The listed cells in that order, over the points that they use, with every array. */
export function copyListedCells(
  executor: Executor,
  dataset: Dataset,
  cellIds: Int32Array,
): PolyData | UnstructuredGrid {
  return withScratch(executor, (workspace) => {
    const source = cellSourceOf(dataset);
    const used = workspace.scratch(Uint8Array, dataset.pointCount).fill(0);
    const tally = createTally(workspace, cellIds.length, CELL_COUNTS);
    workspace.run(measureListed, { source, cellIds, tally, used }, cellIds.length);
    const columns = allocateCells(workspace, accumulate(tally, CELL_COUNTS));
    const { kept, pointMap } = compactPoints(workspace, used);
    workspace.run(copyListed, { source, cellIds, tally, pointMap, columns }, cellIds.length);
    const derived = { ...columns, recipe: keepPoints(kept) };
    return meshLike(dataset, deriveMesh(workspace, dataset, derived));
  });
}

/** Like `copyListedCells`, for the cells that are marked with a 1. */
export function copyMarkedCells(
  workspace: Workspace,
  dataset: Dataset,
  marks: Uint8Array,
): PolyData | UnstructuredGrid {
  return copyListedCells(workspace, dataset, compactPoints(workspace, marks).kept);
}

/** Fills an array with 0, 1, 2 and so on. */
export function countUp(ids: Int32Array): Int32Array {
  for (let id = 0; id < ids.length; id++) ids[id] = id;
  return ids;
}

/** A mesh as it is, or a grid with its cells listed. Points and cells keep their ids. */
export function toMesh(workspace: Workspace, dataset: Dataset): PolyData | UnstructuredGrid {
  if (dataset.kind === 'polygonal' || dataset.kind === 'unstructured') return dataset;
  const all = countUp(workspace.scratch(Int32Array, dataset.cellCount));
  return copyListedCells(workspace, dataset, all);
}

interface ListArgs {
  source: CellSource;
  cellIds: Int32Array;
  tally: Int32Array;
}

const measureListed = defineKernel(
  'measureListedCells',
  ({ source, cellIds, tally, used }: ListArgs & { used: Uint8Array }, start, end, shard) =>
    measureCells(source, cellIds.subarray(start, end), used, tally, CELL_COUNTS * shard),
);

const copyListed = defineKernel(
  'copyListedCells',
  (args: ListArgs & { pointMap: Int32Array; columns: CellColumns }, start, end, shard) => {
    const starts = args.tally.subarray(CELL_COUNTS * shard);
    copyCells(args.source, args.cellIds.subarray(start, end), args.pointMap, args.columns, starts);
  },
);
