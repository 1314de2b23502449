/** How the writing of pieces is shared out. Any choice gives the same bytes. */
import { CellCursor } from '../../data/cell-source.ts';
import { SHARD_SIZE } from '../../parallel/executor.ts';
import { EDGES, type SortArgs, TALLY_WIDTH } from './sort-cells.ts';

/** A shorter stretch is not worth the merging of its edges. Lengths count the uses of edges. */
const SHORTEST = 8192;
/** So that a thread which is held up leaves its share to the others. */
const PER_THREAD = 3;
/** In a mesh without order, merging costs more than fewer threads than this can gain. */
const LEAST_THREADS_UNORDERED = 4;
/** How often a walk through the shards may sweep over the point ids, for the mesh to be in order. */
const MOST_SWEEPS = 3;

type Sorted = Pick<SortArgs, 'cells' | 'sides' | 'tally'>;

/** Parts the shards into runs that cut about as many edges each. Gives their starts and the end. */
export function findStretches(sorted: Sorted, threads: number): number[] {
  const { tally } = sorted;
  const shards = tally.length / TALLY_WIDTH - 1;
  const usesBefore = (shard: number): number => tally[TALLY_WIDTH * shard + EDGES];
  const uses = usesBefore(shards);
  const forUnordered = threads < LEAST_THREADS_UNORDERED ? 1 : threads;
  const wanted = threads > 1 && isInOrder(sorted, shards) ? PER_THREAD * threads : forUnordered;
  const count = Math.floor(Math.min(wanted, uses / SHORTEST));
  const firsts = [0];
  for (let shard = 1; shard < shards && firsts.length < count; shard++) {
    const middle = (usesBefore(shard) + usesBefore(shard + 1)) / 2;
    if (middle > (uses * firsts.length) / count) firsts.push(shard);
  }
  return [...firsts, shards];
}

/** Whether cells that are far apart in the list have ids that are, so that stretches share few. */
function isInOrder({ cells, sides }: Sorted, shards: number): boolean {
  const cursor = new CellCursor(cells);
  let distance = 0;
  for (let shard = 0, last = 0; shard < shards; shard++) {
    const { ids, start, size } = cursor.moveTo(SHARD_SIZE * shard);
    if (size === 0) continue;
    distance += Math.abs(ids[start] - last);
    last = ids[start];
  }
  return distance <= MOST_SWEEPS * sides.length;
}
