import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Suite } from '../row.ts';
import { contender, race } from '../timing.ts';

const JOB = 'a loop that shares nothing, to show what a second core is worth';
const PASSES = 8000;

/** Runs in a worker: look-ups in a table that stays in the processor's first cache. */
const LOOP = `
  const { parentPort } = require('node:worker_threads');
  const table = Int32Array.from({ length: 4096 }, (_, i) => Math.imul(i, 2654435761) >>> 20);
  function pass() {
    let sum = 0;
    for (let i = 0; i < table.length; i++) sum ^= table[table[i]];
    return sum;
  }
  parentPort.on('message', (passes) => {
    let sum = 0;
    while (passes-- > 0) sum ^= pass();
    parentPort.postMessage(sum);
  });`;

export const suite: Suite = async function* ({ wants }) {
  if (!wants(JOB)) return;
  const workers = [0, 1].map(() => new Worker(LOOP, { eval: true }));
  const runOn = (team: Worker[]) => (): Promise<unknown> => {
    for (const worker of team) worker.postMessage(PASSES / team.length);
    return Promise.all(team.map((worker) => once(worker, 'message')));
  };
  const [both, alone] = await race([workers, workers.slice(1)].map(runOn).map(contender));
  await Promise.all(workers.map((worker) => worker.terminate()));
  yield { job: JOB, ms: both.ms, oneThreadMs: alone.ms };
};
