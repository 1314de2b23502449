import type { FloatArray } from '../../data/array-types.ts';
import type { Vec3 } from '../../data/bounds.ts';
import { ImageGrid, RectilinearGrid, StructuredGrid } from '../../data/grids.ts';
import { createLattice, type Extent } from '../../data/lattice.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { withScratch } from '../../parallel/scratch.ts';
import { gather, gatherAttributes } from '../output/gather.ts';

export type AnyGrid = ImageGrid | RectilinearGrid | StructuredGrid;

/** For each axis, indices that count from the grid's first point or cell. */
type Picks = readonly Int32Array[];

const AXES = [0, 1, 2] as const;

/**
 * The part of a grid that lies in an extent, as a grid of the same kind with the same indices. A
 * stride keeps every so many points from the first, and divides the indices. Each cell takes the
 * values of the input cell at its first corner.
 */
export function cropGrid(
  executor: Executor,
  grid: AnyGrid,
  extent: Extent,
  stride: Vec3 = [1, 1, 1],
): AnyGrid {
  const whole = grid.extent;
  const firsts = AXES.map((axis) => Math.max(extent[2 * axis], whole[2 * axis]));
  const spans = AXES.map((a) => Math.min(extent[2 * a + 1], whole[2 * a + 1]) - firsts[a]);
  const isEmpty = spans.some((span) => span < 0);
  const picks = AXES.map((axis) =>
    Int32Array.from(
      { length: isEmpty ? 0 : Math.floor(spans[axis] / stride[axis]) + 1 },
      (_, i) => firsts[axis] - whole[2 * axis] + i * stride[axis],
    ),
  );
  const starts = AXES.map((axis) => (isEmpty ? 0 : Math.floor(firsts[axis] / stride[axis])));
  const ends = AXES.flatMap((axis) => [starts[axis], starts[axis] + picks[axis].length - 1]);

  const { cellDimensions } = createLattice(grid.dimensions, false);
  const cellPicks = picks.map((along, axis) =>
    along.length > 1 ? along.slice(0, -1) : along.map((i) => Math.min(i, cellDimensions[axis] - 1)),
  );
  const sourceCellIds = executor.allocate(Int32Array, countOf(cellPicks));
  listIds(executor, cellPicks, cellDimensions, sourceCellIds);

  return withScratch(executor, (workspace) => {
    const pointIds = workspace.scratch(Int32Array, countOf(picks));
    listIds(workspace, picks, grid.dimensions, pointIds);
    const init = {
      extent: ends as readonly number[] as Extent,
      pointData: gatherAttributes(workspace, grid.pointData, pointIds),
      cellData: gatherAttributes(workspace, grid.cellData, sourceCellIds),
      fieldData: grid.fieldData,
      name: grid.name,
      sourceCellIds,
    };
    if (grid.kind === 'structured') {
      return new StructuredGrid({ ...init, points: gather(workspace, grid.points, 3, pointIds) });
    }
    if (grid.kind === 'rectilinear') {
      const [x, y, z] = [grid.x, grid.y, grid.z].map((all, axis) => pick(all, picks[axis]));
      return new RectilinearGrid({ ...init, x, y, z });
    }
    const shift = AXES.map((axis) => (isEmpty ? 0 : firsts[axis] - starts[axis] * stride[axis]));
    const [x, y, z] = grid.spacing.map((step, axis) => step * stride[axis]);
    const origin = positionOfIndex(grid, shift);
    return new ImageGrid({ ...init, origin, spacing: [x, y, z], direction: grid.direction });
  });
}

function pick(coordinates: FloatArray, indices: Int32Array): FloatArray {
  return coordinates.slice(0, indices.length).map((_, i) => coordinates[indices[i]]);
}

function positionOfIndex({ origin, spacing, direction }: ImageGrid, index: number[]): Vec3 {
  const [x, y, z] = origin.map((start, row) =>
    index.reduce(
      (sum, steps, axis) => sum + direction[3 * row + axis] * steps * spacing[axis],
      start,
    ),
  );
  return [x, y, z];
}

function countOf([i, j, k]: Picks): number {
  return i.length * j.length * k.length;
}

function listIds(executor: Executor, picks: Picks, dimensions: Vec3, ids: Int32Array): void {
  executor.run(listPickedIds, { picks, dimensions, ids }, ids.length);
}

const listPickedIds = defineKernel(
  'listPickedIds',
  ({ picks, dimensions, ids }: { picks: Picks; dimensions: Vec3; ids: Int32Array }, start, end) => {
    const [alongI, alongJ, alongK] = picks;
    for (let at = start; at < end; ) {
      const row = Math.floor(at / alongI.length);
      const layer = Math.floor(row / alongJ.length);
      const first = dimensions[0] * (alongJ[row % alongJ.length] + dimensions[1] * alongK[layer]);
      for (let i = at % alongI.length; i < alongI.length && at < end; i++) {
        ids[at++] = first + alongI[i];
      }
    }
  },
);
