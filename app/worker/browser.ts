/** The entry point of a Web Worker. */
import { serveJobs } from '../../src/parallel/serve-jobs.ts';
import { JOBS } from '../../systems/jobs/jobs.ts';
import { loadKernel } from '../../systems/kernels.ts';

const receive = serveJobs(
  JOBS,
  (message, transfer) => self.postMessage(message, { transfer }),
  loadKernel,
);
self.onmessage = ({ data }) => receive(data);

// A page gets no event when a worker ends, but it can wait for a lock that the worker held.
const lock = `cellwright-worker-${Math.random()}`;
navigator.locks
  ?.request(lock, () => {
    self.postMessage({ type: 'alive', lock });
    return new Promise(() => {});
  })
  .catch(() => {});
