import { shallowCopy } from '../../../src/data/copy.ts';
import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import type { Dataset } from '../../../src/data/dataset.ts';
import type { Extent } from '../../../src/data/lattice.ts';
import { cropGrid } from '../../../src/filters/extract/crop-grid.ts';
import { markSeams, SEAM_ARRAY, weldSeams } from '../../../src/filters/pieces/stitch.ts';
import { stripGhosts } from '../../../src/filters/pieces/strip-ghosts.ts';
import { joinPieces } from '../../../systems/jobs/join-pieces.ts';
import { conform } from './conform.ts';
import { mapDatasets } from './map-datasets.ts';
import type { Rank } from './rank.ts';
import type { Share } from './share.ts';

/**
 * Collective. On rank 0, the whole that the shares make. They must have a layer of ghost cells,
 * which tells what points they have in common.
 * @param extent Of a grid, all that is wanted.
 */
export function gatherData(rank: Rank, share: Share, extent?: Extent): DataObject | undefined {
  if (share.isWhole) return rank.isRoot ? share.data : undefined;
  const { world, executor } = rank;
  const own = mapDatasets(share.data, (dataset) => {
    if ('cells' in dataset) return stripGhosts(executor, markSeams(shallowCopy(dataset)), 0);
    const grid = stripGhosts(executor, dataset, 0);
    return extent ? cropGrid(executor, grid, extent) : grid;
  });
  const all = world.gather(datasetsOf(conform(rank, own)));
  if (!all) return undefined;
  return mapDatasets(own, (_, index) => {
    const pieces = all.map((datasets) => datasets[index]);
    const whole = joinPieces(pieces, rank, weldSeams) as Dataset;
    whole.pointData.delete(SEAM_ARRAY);
    return whole;
  });
}
