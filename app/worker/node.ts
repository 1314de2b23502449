/** The entry point of a worker thread. */
import { type Transferable as NodeTransferable, parentPort } from 'node:worker_threads';
import { serveJobs } from '../../src/parallel/serve-jobs.ts';
import { JOBS } from '../../systems/jobs/jobs.ts';
import { loadKernel } from '../../systems/kernels.ts';

parentPort?.on(
  'message',
  serveJobs(
    JOBS,
    (message, transfer) => parentPort?.postMessage(message, transfer as NodeTransferable[]),
    loadKernel,
  ),
);
