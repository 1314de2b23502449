import { CellwrightError } from '../src/errors.ts';
import { inlineExecutor, type Kernel } from '../src/parallel/executor.ts';
import type { WorkerPool } from '../src/parallel/pool.ts';
import { createTeamExecutor } from '../src/parallel/team.ts';

/** Below this many entities, waking a worker takes longer than the work that it would take on. */
const LEAST_TO_SHARD = 20_000;
export const ENTITIES_PER_SHARD = 4096;

/** A spinning thread cannot hear of a worker's death, so it gives up on one after this long. */
const PATIENCE_MS = 1000;

/**
 * Runs a system's kernel over `count` entities before it returns: with the idle workers if memory is
 * shared and the work is large, or else inline. Running a shard twice must do no harm.
 */
export function dispatch<Args>(
  pool: WorkerPool,
  kernel: Kernel<Args>,
  args: Args,
  count: number,
): void {
  const peers = count < LEAST_TO_SHARD ? [] : pool.idleWorkers();
  if (peers.length > 0) {
    const deadline = performance.now() + PATIENCE_MS;
    const checkpoint = (): void => {
      if (performance.now() > deadline) throw new CellwrightError('worker-died', 'No answer');
    };
    try {
      const team = createTeamExecutor({ peers, checkpoint, maySleep: false });
      team.run(kernel, args, count, ENTITIES_PER_SHARD);
      return;
    } catch (thrown) {
      if (!(thrown instanceof CellwrightError && thrown.code === 'worker-died')) throw thrown;
    }
  }
  inlineExecutor.run(kernel, args, count, ENTITIES_PER_SHARD);
}
