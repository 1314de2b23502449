import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import { halve } from '../../../src/filters/pieces/halve.ts';
import { mapDatasets } from './map-datasets.ts';
import type { Rank } from './rank.ts';
import type { Share } from './share.ts';

/**
 * Collective. Divides in space what the first rank of each team holds. A rank that has data passes
 * half on, with ghost layers, so the work of dividing is shared too.
 */
export function spread({ world, executor }: Rank, share: Share, levels: number): Share {
  let { data } = share;
  let [start, end] = share.team ?? [0, 1];
  while (end - start > 1) {
    const middle = start + ((end - start) >> 1);
    if (world.rank === start) {
      const halves = datasetsOf(data).map((whole) => halve(executor, whole, end - start, levels));
      const side = (index: number): DataObject => mapDatasets(data, (_, i) => halves[i][index]);
      world.send(side(1), middle);
      data = side(0);
    } else if (world.rank === middle) data = world.receive<DataObject>({ source: start }).value;
    [start, end] = world.rank < middle ? [start, middle] : [middle, end];
  }
  return { data, isReordered: share.isReordered };
}
