import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import type { Dataset } from '../../data/dataset.ts';
import { ghostsOf, UNOWNED_CELL } from '../../data/ghosts.ts';
import type { PolyData } from '../../data/meshes.ts';
import { numberThat } from '../../options.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { allocateCells, type CellColumns } from '../output/cell-columns.ts';
import { meshOfUsedPoints } from './mesh-of-used-points.ts';
import { polygonsOf, traceToInput } from './polygons-of.ts';
import { type Simplified, simplifyTriangles } from './simplify/simplify-triangles.ts';

export interface DecimateOptions {
  /** The part of the triangles to remove, from 0 to 1. Default: 0.5. */
  reduction?: number;
  /** Whether every point of an open edge stays, so that neighbours still fit. Default: true. */
  keepBoundary?: boolean;
}

const ERROR_ARRAY = 'DecimationError';
const { Triangle, TriangleStrip, Quad, Polygon } = CellType;

function resolve({
  reduction = 0.5,
  keepBoundary = true,
}: DecimateOptions): Required<DecimateOptions> {
  return { reduction, keepBoundary };
}

/** The triangles that are left, and then the cells that took no part. */
function listCells(
  workspace: Workspace,
  from: Cells,
  { triangles, sources }: Simplified,
  cellOfTriangle: Int32Array,
  others: number[],
): CellColumns {
  const idsOf = (cell: number): Int32Array =>
    from.connectivity.subarray(from.offsets[cell], from.offsets[cell + 1]);
  const idCount = others.reduce((sum, cell) => sum + idsOf(cell).length, triangles.length);
  const columns = allocateCells(workspace, [sources.length + others.length, idCount, 0, 0]);
  const { types, offsets, connectivity } = columns.cells;
  connectivity.set(triangles);
  for (let cell = 0; cell < types.length; cell++) {
    const isOther = cell >= sources.length;
    const source = isOther ? others[cell - sources.length] : cellOfTriangle[sources[cell]];
    if (isOther) connectivity.set(idsOf(source), offsets[cell]);
    types[cell] = from.types[source];
    offsets[cell + 1] = offsets[cell] + from.offsets[source + 1] - from.offsets[source];
    columns.sourceCellIds[cell] = source;
  }
  return columns;
}

function run(workspace: Workspace, input: Dataset, options: DecimateOptions): PolyData {
  const { reduction, keepBoundary } = resolve(options);
  const surface = polygonsOf(workspace, input, [Triangle, TriangleStrip, Quad, Polygon]);
  const { types, offsets, connectivity: ids } = surface.cells;
  const ghosts = ghostsOf(surface.cellData);
  const pinned = workspace.scratch(Uint8Array, surface.pointCount).fill(0);
  const triangles = workspace.scratch(Int32Array, ids.length);
  const cellOfTriangle = workspace.scratch(Int32Array, types.length);
  const others: number[] = [];
  let count = 0;
  for (let cell = 0; cell < types.length; cell++) {
    if (types[cell] === Triangle && !(ghosts && ghosts[cell] & UNOWNED_CELL)) {
      for (let k = 0; k < 3; k++) triangles[3 * count + k] = ids[offsets[cell] + k];
      cellOfTriangle[count++] = cell;
    } else if (types[cell] !== CellType.Empty) {
      for (let k = offsets[cell]; k < offsets[cell + 1]; k++) pinned[ids[k]] = 1;
      others.push(cell);
    }
  }
  const simplified = simplifyTriangles(surface.points, triangles.subarray(0, 3 * count), {
    targetCount: Math.round((1 - reduction) * count),
    keepBoundary,
    pinned,
    progress: (fraction) => workspace.progress(fraction),
  });
  const cells = listCells(workspace, surface.cells, simplified, cellOfTriangle, others);
  const output = traceToInput(workspace, meshOfUsedPoints(workspace, surface, cells), surface);
  output.fieldData.set(ERROR_ARRAY, [simplified.error]);
  return output;
}

export const decimateFilter: FilterDefinition<DecimateOptions, PolyData> = {
  name: 'decimate',
  summary: 'The surface in fewer triangles, close to its shape',
  options: {
    reduction: {
      kind: 'number',
      only: numberThat('from 0 to 1', (value) => value >= 0 && value <= 1),
      summary: 'The part of the triangles to remove. Default: 0.5',
    },
    keepBoundary: { kind: 'boolean', summary: 'Keep every point of open edges. Default: true' },
  },
  ghostLevels: 1,
  resolve: (_, options) => resolve(options),
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/**
 * A dataset's surface in fewer triangles, over some of its own points. No point that was removed is
 * further from the result than the field array `DecimationError` says.
 */
export const decimate: FilterFunction<DecimateOptions, PolyData> = filterFunction(decimateFilter);
