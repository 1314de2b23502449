import type { CellColumns } from '../output/cell-columns.ts';
import type { SortArgs } from './sort-cells.ts';

/**
 * What the second pass of a cut reads and writes. Its unit is a stretch: a run of shards that numbers
 * its own edges from `firstEdgePoint` on.
 */
export interface WriteArgs extends Omit<SortArgs, 'used' | 'slabs'> {
  /** The first shard of each stretch, and last the number of shards. */
  readonly stretches: readonly number[];
  readonly pointMap: Int32Array;
  readonly firstCenter: number;
  readonly firstEdgePoint: number;
  readonly out: CellColumns;
  readonly centerOffsets: Int32Array;
  readonly centerIds: Int32Array;
  /** For each cut edge, its point below the level and then the other. Stretches leave gaps. */
  readonly edgeKeys: Int32Array;
  /** Receives the number of each stretch's edges. */
  readonly edgeCounts: Int32Array;
  /** Receives, for each stretch, the least and the greatest id that starts one of its edges. */
  readonly idRanges: Int32Array;
}
