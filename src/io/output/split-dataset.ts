import { allocateLocal } from '../../data/array-types.ts';
import type { Cells } from '../../data/cells.ts';
import type { Dataset } from '../../data/dataset.ts';
import { UnstructuredGrid } from '../../data/meshes.ts';
import { compactPoints } from '../../filters/output/compact-points.ts';
import { gather, gatherAttributes } from '../../filters/output/gather.ts';
import { inlineExecutor } from '../../parallel/executor.ts';
import type { IdLists } from '../cell-lists.ts';
import { pickLists } from '../join-lists.ts';
import { rangeOfShare } from '../pieces/share.ts';
import { explicitCells } from './explicit-cells.ts';

function idsFrom(start: number, end: number): Int32Array {
  return new Int32Array(end - start).map((_, i) => start + i);
}

/** Deals runs of cells into pieces, each with the points that it uses. The first gets the unused points. */
export function splitDataset(dataset: Dataset, pieces: number): UnstructuredGrid[] {
  const all = explicitCells(dataset);
  return Array.from({ length: pieces }, (_, piece) => {
    const [start, end] = rangeOfShare({ piece, pieces }, dataset.cellCount);
    const cells = sliceCells(all, start, end);
    const lists: IdLists[] = cells.faces ? [cells, cells.faces] : [cells];
    const used = new Uint8Array(dataset.pointCount).fill(piece === 0 ? 1 : 0);
    if (piece === 0) for (const id of all.connectivity) used[id] = 0;
    for (const { connectivity } of lists) for (const id of connectivity) used[id] = 1;
    const { kept, pointMap } = compactPoints({ ...inlineExecutor, scratch: allocateLocal }, used);
    for (const { connectivity } of lists) connectivity.set(connectivity.map((id) => pointMap[id]));
    return new UnstructuredGrid({
      points: gather(inlineExecutor, dataset.points, 3, kept),
      cells,
      pointData: gatherAttributes(inlineExecutor, dataset.pointData, kept),
      cellData: gatherAttributes(inlineExecutor, dataset.cellData, idsFrom(start, end)),
      fieldData: dataset.fieldData,
      trusted: true,
    });
  });
}

function sliceCells(cells: Cells, start: number, end: number): Cells {
  const slice = {
    types: cells.types.slice(start, end),
    ...pickLists(cells, idsFrom(start, end), allocateLocal),
  };
  if (!cells.faces) return slice;
  const owned = cells.faces.cellOffsets.subarray(start, end + 1);
  const faces = pickLists(cells.faces, idsFrom(owned[0], owned[end - start]), allocateLocal);
  return { ...slice, faces: { ...faces, cellOffsets: owned.map((face) => face - owned[0]) } };
}
