import { coreCount, spawnWorker } from '#spawn-worker';
import type { Jobs } from '../../src/parallel/job.ts';
import { WorkerPool } from '../../src/parallel/pool.ts';

/** Memory bandwidth, not cores, limits the filters beyond this. */
const MOST_DEFAULT_WORKERS = 8;

async function loadJobs(): Promise<Jobs> {
  return (await import('../../systems/jobs/jobs.ts')).JOBS;
}

const pools = new Map<number, { pool: WorkerPool; users: number }>();

export interface PoolLease {
  readonly pool: WorkerPool;
  /** Call once. The workers end with the last lease. */
  end(): void;
}

/** Scenes that ask for the same number of workers share one pool. */
export function leasePool(size: number = Math.min(coreCount(), MOST_DEFAULT_WORKERS)): PoolLease {
  const entry = pools.get(size) ?? {
    pool: new WorkerPool({ size, jobs: loadJobs, spawn: spawnWorker }),
    users: 0,
  };
  pools.set(size, entry);
  entry.users++;
  return {
    pool: entry.pool,
    end(): void {
      if (--entry.users > 0) return;
      pools.delete(size);
      entry.pool.dispose();
    },
  };
}
