import type { DataObject } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { ghostsOf } from '../../data/ghosts.ts';
import { createLattice, type Extent } from '../../data/lattice.ts';
import { withChanges } from '../../data/pack.ts';
import type { Executor } from '../../parallel/executor.ts';
import { type AnyGrid, cropGrid } from '../extract/crop-grid.ts';
import { copyLayers, idsWhere, sidesOfCells, unmarkDuplicates } from './ghost-layers.ts';
import { Side } from './partition.ts';
import { EMPTY_EXTENT, growExtent } from './split-extent.ts';

/** Drops the duplicate cells that lie more than `levels` layers from those that the data owns. */
export function stripGhosts<Data extends DataObject>(
  executor: Executor,
  data: Data,
  levels: number,
): Data;
export function stripGhosts(executor: Executor, data: DataObject, levels: number): DataObject {
  if (data.kind === 'field') return data;
  if (data.kind === 'multiblock') return data.map((block) => stripGhosts(executor, block, levels));
  if (!ghostsOf(data.cellData) && !ghostsOf(data.pointData)) return data;
  const sides = sidesOfCells(data);
  const kept = sides.includes(Side.Foreign) ? keepLayers(executor, data, sides, levels) : undefined;
  // Cells are still traced to the input of the filter that made them.
  const origins = data.sourceCellIds;
  const sourceCellIds = kept && origins ? kept.sourceCellIds?.map((id) => origins[id]) : origins;
  const stripped = withChanges(kept ?? data, { sourceCellIds });
  if (levels === 0) {
    unmarkDuplicates(stripped.pointData);
    if (!sidesOfCells(stripped).includes(Side.Foreign)) unmarkDuplicates(stripped.cellData);
  }
  return stripped;
}

function keepLayers(executor: Executor, data: Dataset, sides: Uint8Array, levels: number): Dataset {
  if (!('extent' in data)) return copyLayers(executor, data, sides, levels);
  return cropGrid(executor, data, growExtent(ownedExtent(data, sides), levels, data.extent));
}

/** The box round the cells that a grid owns. */
export function ownedExtent({ extent, dimensions }: AnyGrid, sides: Uint8Array): Extent {
  const owned = idsWhere(sides, Side.Own);
  if (owned.length === 0) return EMPTY_EXTENT;
  const sizes = createLattice(dimensions, false).cellDimensions;
  const box: [...Extent] = [Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity];
  for (const cell of owned) {
    for (let axis = 0, rest = cell; axis < 3; rest = Math.floor(rest / sizes[axis++])) {
      const index = extent[2 * axis] + (rest % sizes[axis]);
      box[2 * axis] = Math.min(box[2 * axis], index);
      box[2 * axis + 1] = Math.max(box[2 * axis + 1], index + 1);
    }
  }
  return box;
}
