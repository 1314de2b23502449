import { CellCursor } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Dataset } from '../../data/dataset.ts';
import { ghostsOf, UNOWNED_CELL } from '../../data/ghosts.ts';
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { gather } from '../output/gather.ts';
import { presentCells } from '../output/present-cells.ts';
import { copyMarkedCells, countUp } from './copy-listed-cells.ts';
import { findRoot, unite } from './disjoint-sets.ts';

export interface ConnectivityOptions {
  /** Whether to keep only the region with the most cells. Default: false. */
  largest?: boolean;
}

const REGION_ARRAY = 'RegionId';
const NO_REGION = -1;

/** Each cell's region: by falling size, and then by first cell. Empty and hidden cells have none. */
function labelCells(workspace: Workspace, input: Dataset): Int32Array {
  const { scratch } = workspace;
  const ghosts = ghostsOf(input.cellData);
  const cursor = new CellCursor(presentCells(workspace, input));
  const parents = countUp(scratch(Int32Array, input.pointCount));
  const regions = scratch(Int32Array, input.cellCount).fill(NO_REGION);
  for (let cell = 0; cell < regions.length; cell++) {
    const { ids, start, size, type } = cursor.moveTo(cell);
    if (size === 0 || type === CellType.Empty) continue;
    regions[cell] = ids[start];
    for (let k = start + 1; k < start + size; k++) unite(parents, ids[start], ids[k]);
  }
  const regionOfRoot = scratch(Int32Array, input.pointCount).fill(NO_REGION);
  const sizes: number[] = [];
  for (let cell = 0; cell < regions.length; cell++) {
    if (regions[cell] === NO_REGION) continue;
    const root = findRoot(parents, regions[cell]);
    if (regionOfRoot[root] === NO_REGION) regionOfRoot[root] = sizes.push(0) - 1;
    regions[cell] = regionOfRoot[root];
    if (!(ghosts && ghosts[cell] & UNOWNED_CELL)) sizes[regions[cell]]++;
  }
  const ranks = new Int32Array(sizes.length);
  const order = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
  for (const [rank, region] of order.entries()) ranks[region] = rank;
  for (let cell = 0; cell < regions.length; cell++) {
    if (regions[cell] !== NO_REGION) regions[cell] = ranks[regions[cell]];
  }
  return regions;
}

function run(workspace: Workspace, input: Dataset, largest: boolean): PolyData | UnstructuredGrid {
  const regions = labelCells(workspace, input);
  const marks = workspace.scratch(Uint8Array, regions.length);
  for (let cell = 0; cell < marks.length; cell++) {
    marks[cell] = Number(largest ? regions[cell] === 0 : regions[cell] !== NO_REGION);
  }
  const output = copyMarkedCells(workspace, input, marks);
  const onCells = gather(workspace, regions, 1, output.sourceCellIds as Int32Array);
  const onPoints = workspace.allocate(Int32Array, output.pointCount);
  const { offsets, connectivity: ids } = output.cells;
  for (let cell = 0; cell < onCells.length; cell++) {
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) onPoints[ids[k]] = onCells[cell];
  }
  const role = largest ? undefined : 'scalars';
  output.pointData.add({ name: REGION_ARRAY, values: onPoints }, role);
  output.cellData.add({ name: REGION_ARRAY, values: onCells }, role);
  return output;
}

export const connectivityFilter: FilterDefinition<
  ConnectivityOptions,
  PolyData | UnstructuredGrid
> = {
  name: 'connectivity',
  summary: 'Numbers the regions of cells that share points, or keeps the largest',
  options: {
    largest: { kind: 'boolean', summary: 'Keep only the region of most cells. Default: false' },
  },
  needsWhole: true,
  resolve: (_, { largest = false }) => ({ largest }),
  run: (input, { largest = false }, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, largest)),
};

/**
 * Adds the point and cell array `RegionId`, which numbers the regions of cells that share points,
 * from 0 for the one with the most cells.
 */
export const connectivity: FilterFunction<ConnectivityOptions, PolyData | UnstructuredGrid> =
  filterFunction(connectivityFilter);
