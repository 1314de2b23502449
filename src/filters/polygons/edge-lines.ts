import { CellCursor, cellSourceOf } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { ghostsOf } from '../../data/ghosts.ts';
import { readPoint } from '../../data/point-source.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { compactPoints } from '../output/compact-points.ts';
import { gather } from '../output/gather.ts';

/** Every time that a cell runs along an edge. */
export interface EdgeUses {
  /** Pairs of point ids, the lesser first. */
  readonly ends: Int32Array;
  readonly cellIds: Int32Array;
  /** The first use of the same edge. */
  readonly firsts: Int32Array;
}

/** A line for each use that is marked with a 1, which comes from a cell that has that edge. */
export function edgeLines(
  workspace: Workspace,
  dataset: Dataset,
  uses: EdgeUses,
  marks: Uint8Array,
): CellColumns {
  const { kept } = compactPoints(workspace, marks);
  const owners = ghostsOf(dataset.cellData) ? chooseOwners(workspace, dataset, uses) : uses.cellIds;
  const offsets = workspace.allocate(Int32Array, kept.length + 1);
  for (let line = 0; line < offsets.length; line++) offsets[line] = 2 * line;
  const cells = {
    types: workspace.allocate(Uint8Array, kept.length).fill(CellType.Line),
    offsets,
    connectivity: gather(workspace, uses.ends, 2, kept),
  };
  return { cells, sourceCellIds: gather(workspace, owners, 1, kept) };
}

/**
 * Gives each edge to the cell whose centre comes first in x, y, z. Pieces number their cells apart,
 * but agree on this, so an edge between them is a ghost in all but one.
 */
function chooseOwners({ scratch }: Workspace, dataset: Dataset, uses: EdgeUses): Int32Array {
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
  const { cellIds, firsts } = uses;
  const owners = scratch(Int32Array, cellIds.length);
  owners.set(cellIds);
  for (let use = 0; use < owners.length; use++) {
    const a = 3 * cellIds[use];
    const b = 3 * owners[firsts[use]];
    const order =
      centers[a] - centers[b] || centers[a + 1] - centers[b + 1] || centers[a + 2] - centers[b + 2];
    if (order < 0) owners[firsts[use]] = cellIds[use];
  }
  return owners;
}
