import { Simplices } from '../../cells/split-face.ts';
import { triangulateCell } from '../../cells/triangulate.ts';
import { signedVolume } from '../../cells/vectors.ts';
import type { FloatArray } from '../../data/array-types.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';
import type { FilterDefinition } from '../definition.ts';
import { countUp, meshLike } from '../extract/copy-listed-cells.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { allocateCells, type CellColumns } from '../output/cell-columns.ts';
import { deriveMesh } from '../output/derive-mesh.ts';
import { keepPoints, type PointRecipe } from '../output/sample-points.ts';
import { CellReader, type Geometry, geometryOf } from './geometry.ts';

export type TriangulateOptions = Record<never, never>;

/** By the number of corners. */
const SIMPLEX_TYPES = [
  CellType.Empty,
  CellType.Vertex,
  CellType.Line,
  CellType.Triangle,
  CellType.Tetra,
];

/** A shard's simplices, their point ids, its new points, and the ids that those are means of. */
const COUNTS = 4;

interface SplitArgs extends Geometry {
  tally: Int32Array;
  /** None while counting. */
  out: (CellColumns & { recipe: PointRecipe }) | undefined;
}

const splitCells = defineKernel('splitCells', (args: SplitArgs, start, end, shard) => {
  const { tally, out } = args;
  const reader = new CellReader(args);
  const simplices = new Simplices();
  let [made, at, center, member] = tally.subarray(COUNTS * shard, COUNTS * (shard + 1));
  for (let id = start; id < end; id++) {
    const cell = reader.read(id);
    triangulateCell(cell, simplices);
    const { corners, width, count, centers } = simplices;
    const { ids, size } = cell;
    for (let first = 0; first < width * count; first += width) {
      if (repeatsPoint(ids, size, corners, first, first + width)) continue;
      if (out) {
        const firstCenter = out.recipe.kept.length + center - size;
        for (let k = 0; k < width; k++) {
          const corner = corners[first + k];
          out.cells.connectivity[at + k] = corner < size ? ids[corner] : firstCenter + corner;
        }
        out.cells.types[made] = SIMPLEX_TYPES[width];
        out.cells.offsets[made + 1] = at + width;
        out.sourceCellIds[made] = id;
      }
      made++;
      at += width;
    }
    for (const members of centers) {
      out?.recipe.centerIds.set(
        members.map((corner) => ids[corner]),
        member,
      );
      member += members.length;
      center++;
      if (out) out.recipe.centerOffsets[center] = member;
    }
  }
  if (!out) tally.set([made, at, center, member], COUNTS * shard);
});

function repeatsPoint(
  ids: Int32Array,
  size: number,
  corners: Int32Array,
  start: number,
  end: number,
): boolean {
  for (let i = start + 1; i < end && corners[i] < size; i++) {
    for (let j = start; j < i; j++) if (ids[corners[i]] === ids[corners[j]]) return true;
  }
  return false;
}

/** Whether every cell is its own triangulation: a simplex, not inside out, that repeats no point. */
function areSimplices({ types, offsets, connectivity: ids }: Cells, points: FloatArray): boolean {
  for (let cell = 0; cell < types.length; cell++) {
    const start = offsets[cell];
    const end = offsets[cell + 1];
    if (start === end || types[cell] !== SIMPLEX_TYPES[end - start]) return false;
    for (let i = start + 1; i < end; i++) {
      for (let j = start; j < i; j++) if (ids[i] === ids[j]) return false;
    }
    if (end - start < 4) continue;
    if (signedVolume(points, ids[start], ids[start + 1], ids[start + 2], ids[start + 3]) < 0) {
      return false;
    }
  }
  return true;
}

function run(
  input: Dataset,
  _: TriangulateOptions,
  executor: Executor,
): PolyData | UnstructuredGrid {
  const { cellCount, pointCount } = input;
  const args = { ...geometryOf(executor, input), tally: createTally(executor, cellCount, COUNTS) };
  if ('cells' in input && args.cells.explicit && areSimplices(args.cells.explicit, input.points)) {
    const sourceCellIds = countUp(executor.allocate(Int32Array, cellCount));
    return meshLike(input, { ...input, sourceCellIds, wholeCellIds: undefined, trusted: true });
  }
  executor.run(splitCells, { ...args, out: undefined }, cellCount);
  const [cells, ids, centers, members] = accumulate(args.tally, COUNTS);
  const kept = countUp(executor.allocate(Int32Array, pointCount));
  const recipe = {
    ...keepPoints(kept),
    centerOffsets: executor.allocate(Int32Array, centers + 1),
    centerIds: executor.allocate(Int32Array, members),
  };
  const out = { ...allocateCells(executor, [cells, ids, 0, 0]), recipe };
  executor.run(splitCells, { ...args, out }, cellCount);
  return meshLike(input, { ...deriveMesh(executor, input, out), wholeCellIds: undefined });
}

export const triangulateFilter: FilterDefinition<TriangulateOptions, PolyData | UnstructuredGrid> =
  {
    name: 'triangulate',
    summary: 'Each cell as tetrahedra, triangles, segments or vertices',
    options: {},
    resolve: () => ({}),
    run,
  };

/** Splits each cell into simplices that agree on shared faces. Polygonal data stays polygonal. */
export const triangulate: FilterFunction<TriangulateOptions, PolyData | UnstructuredGrid> =
  filterFunction(triangulateFilter);
