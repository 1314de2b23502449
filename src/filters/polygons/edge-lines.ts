import { CellCursor, cellSourceOf } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { ghostsOf } from '../../data/ghosts.ts';
import { readPoint } from '../../data/point-source.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { allocateCells, type CellColumns } from '../output/cell-columns.ts';
import { compactPoints } from '../output/compact-points.ts';

/** Every time that a cell runs along an edge. */
export interface EdgeUses {
  /** Pairs of point ids, the lesser first. */
  readonly ends: Int32Array;
  readonly cellIds: Int32Array;
  /** The first use of the same edge. */
  readonly firsts: Int32Array;
}

/** Line cells, whose point ids and sources the caller writes. */
export function createLines(workspace: Workspace, count: number): CellColumns {
  const lines = allocateCells(workspace, [count, 2 * count, 0, 0]);
  const { types, offsets } = lines.cells;
  types.fill(CellType.Line);
  for (let line = 0; line <= count; line++) offsets[line] = 2 * line;
  return lines;
}

/** A line for each use that is marked with a 1, which comes from a cell that has that edge. */
export function edgeLines(
  workspace: Workspace,
  dataset: Dataset,
  { ends, cellIds, firsts }: EdgeUses,
  marks: Uint8Array,
): CellColumns {
  const { kept, pointMap: lineOf } = compactPoints(workspace, marks);
  const lines = createLines(workspace, kept.length);
  const { cells, sourceCellIds } = lines;
  for (let line = 0; line < kept.length; line++) {
    cells.connectivity[2 * line] = ends[2 * kept[line]];
    cells.connectivity[2 * line + 1] = ends[2 * kept[line] + 1];
    sourceCellIds[line] = cellIds[kept[line]];
  }
  const precedes = ownerRule(workspace, dataset);
  for (let use = 0; precedes && use < firsts.length; use++) {
    if (!marks[firsts[use]]) continue;
    const line = lineOf[firsts[use]];
    if (precedes(cellIds[use], sourceCellIds[line])) sourceCellIds[line] = cellIds[use];
  }
  return lines;
}

/** Whether a cell has a better claim than another to an edge that they share. */
export type Precedes = (cell: number, other: number) => boolean;

/**
 * Gives each edge to the cell whose centre comes first in x, y, z. Pieces number their cells apart,
 * but agree on this, so an edge between them is a ghost in all but one. None without ghosts.
 */
export function ownerRule({ scratch }: Workspace, dataset: Dataset): Precedes | undefined {
  if (!ghostsOf(dataset.cellData)) return undefined;
  const centers = scratch(Float64Array, 3 * dataset.cellCount).fill(0);
  const cursor = new CellCursor(cellSourceOf(dataset));
  const points = pointSourceOf(dataset);
  const point = new Float64Array(3);
  for (let cell = 0; cell < dataset.cellCount; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    for (let k = start; k < start + size; k++) {
      readPoint(points, ids[k], point, 0);
      for (let axis = 0; axis < 3; axis++) centers[3 * cell + axis] += point[axis] / size;
    }
  }
  return (cell, other) => {
    const a = 3 * cell;
    const b = 3 * other;
    const order =
      centers[a] - centers[b] || centers[a + 1] - centers[b + 1] || centers[a + 2] - centers[b + 2];
    return order < 0;
  };
}
