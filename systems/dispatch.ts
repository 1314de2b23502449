import { CellwrightError } from '../src/errors.ts';
import { inlineExecutor, type Kernel } from '../src/parallel/executor.ts';
import type { WorkerPool } from '../src/parallel/pool.ts';
import { createTeamExecutor } from '../src/parallel/team.ts';

/** Below this many entities, waking a worker takes longer than the work that it would take on. */
export const LEAST_TO_SHARD = 20_000;
export const ENTITIES_PER_SHARD = 4096;

/**
 * A spinning thread cannot hear of a worker's death, so it gives up on one this long after its own
 * last shard. It waits longer where giving up is a failure.
 */
const PATIENCE_MS = 1000;
const LONG_PATIENCE_MS = 10_000;

interface Sharding {
  shardFrom?: number;
  shardSize?: number;
  /** Whether running a shard twice does no harm. Default: true. */
  repeatable?: boolean;
}

/**
 * Runs a system's kernel over `count` entities before it returns: with the idle workers if memory is
 * shared and the work is large, or else inline.
 */
export function dispatch<Args>(
  pool: WorkerPool,
  kernel: Kernel<Args>,
  args: Args,
  count: number,
  { shardFrom = LEAST_TO_SHARD, shardSize = ENTITIES_PER_SHARD, repeatable = true }: Sharding = {},
): void {
  const peers = count < shardFrom ? [] : pool.idleWorkers();
  if (peers.length > 0) {
    let lastShard = performance.now();
    const run: Kernel<Args>['run'] = (...shard) => {
      kernel.run(...shard);
      lastShard = performance.now();
    };
    const checkpoint = (): void => {
      if (performance.now() - lastShard < (repeatable ? PATIENCE_MS : LONG_PATIENCE_MS)) return;
      throw new CellwrightError('worker-died', 'A worker took a shard and never finished it');
    };
    try {
      const team = createTeamExecutor({ peers, checkpoint, maySleep: false });
      team.run({ name: kernel.name, run }, args, count, shardSize);
      return;
    } catch (thrown) {
      const isLost = thrown instanceof CellwrightError && thrown.code === 'worker-died';
      if (!(isLost && repeatable)) throw thrown;
    }
  }
  inlineExecutor.run(kernel, args, count, shardSize);
}
