/** Jobs that show what a pool does with them, and the worker thread that serves them. */
import { isMainThread, parentPort, threadId } from 'node:worker_threads';
import { CellwrightError } from '../../../src/errors.ts';
import { defineKernel } from '../../../src/parallel/executor.ts';
import { withScratch } from '../../../src/parallel/scratch.ts';
import { serveJobs } from '../../../src/parallel/serve-jobs.ts';

/** Holds the leader in its shard until a peer has taken one, and has the peer do `onPeer`. */
const meet = defineKernel('meet', ({ leader, met, takers, onPeer }, start) => {
  takers[start] = threadId;
  if (threadId === leader) return void Atomics.wait(met, 0, 0);
  const first = Atomics.exchange(met, 0, 1) === 0;
  Atomics.notify(met, 0);
  if (onPeer === 'throw') throw new CellwrightError('bad-data', 'Cell 7 is bad');
  if (onPeer === 'die' && first) process.exit(3);
});

export const jobs = {
  echo: ([input]) => input,
  points: ([input]) => input.points,
  scratch: (_, __, { executor }) =>
    withScratch(executor, ({ scratch }) => ++scratch(Int32Array, 1)[0]),
  thread: () => threadId,
  meet(_, { met, onPeer }, { executor }) {
    const takers = executor.allocate(Int32Array, 8);
    executor.run(meet, { leader: threadId, met, takers, onPeer }, 8, 1);
    return takers;
  },
  chatter(_, __, { executor, warn }) {
    warn('Mind the gap');
    for (let i = 0; i <= 1000; i++) executor.progress(i / 1000);
  },
  async endless(_, __, { executor }) {
    for (;;) {
      executor.progress(0.5);
      await new Promise((resume) => setTimeout(resume, 1));
    }
  },
  fail() {
    throw new CellwrightError('bad-file', 'It ends early');
  },
  die([input], { lives }) {
    if (Atomics.sub(lives, 0, 1) > 0) process.exit(3);
    return input.pointCount;
  },
};

if (!isMainThread && process.env.SERVE_POOL_JOBS) {
  parentPort.on(
    'message',
    serveJobs(jobs, (message, transfer) => parentPort.postMessage(message, transfer)),
  );
}
