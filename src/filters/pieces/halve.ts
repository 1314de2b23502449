import type { Dataset } from '../../data/dataset.ts';
import { ghostsOf } from '../../data/ghosts.ts';
import type { Executor } from '../../parallel/executor.ts';
import { cropGrid } from '../extract/crop-grid.ts';
import { keepCloud } from './cut-part.ts';
import { copyPiece, markGridGhosts, sidesOfCells } from './ghost-layers.ts';
import { centersOf, partition, Side } from './partition.ts';
import { growExtent, halveExtent } from './split-extent.ts';
import { ownedExtent } from './strip-ghosts.ts';

/**
 * The first cut of a dataset into `pieces`: what falls to the lower half of them, and to the rest.
 * Any ghosts that it has serve as ghosts of its halves.
 */
export function halve(
  executor: Executor,
  data: Dataset,
  pieces: number,
  levels: number,
): Dataset[] {
  if ('extent' in data) {
    const owned = ghostsOf(data.cellData) ? ownedExtent(data, sidesOfCells(data)) : data.extent;
    return halveExtent(owned, pieces).map((box) => {
      const half = cropGrid(executor, data, growExtent(box, levels, data.extent));
      return levels > 0 ? markGridGhosts(half, box) : half;
    });
  }
  const isCloud = data.cellCount === 0;
  const lower = isCloud ? new Uint8Array(data.pointCount) : sidesOfCells(data);
  partition(isCloud ? data.points : centersOf(data), lower, 0, pieces, 1);
  const upper = lower.map((side) => (side === Side.Foreign ? side : side - 1));
  return [lower, upper].map((sides) =>
    isCloud ? keepCloud(executor, data, sides) : copyPiece(executor, data, sides, levels),
  );
}
