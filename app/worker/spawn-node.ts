import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { type Transferable as NodeTransferable, Worker } from 'node:worker_threads';
import type { SpawnWorker } from '../../src/parallel/protocol.ts';

export const coreCount: () => number = availableParallelism;

export const spawnWorker: SpawnWorker = ({ onMessage, onDeath }) => {
  // The parent's flags, such as --input-type or a loader, are meant for the parent's script.
  const worker = new Worker(createRequire(import.meta.url).resolve('#node-worker'), {
    execArgv: [],
  });
  worker.on('message', onMessage);
  worker.on('messageerror', (error) => onDeath(error.message));
  worker.on('error', (error) => onDeath(error.message));
  worker.on('exit', (code) => onDeath(`it exited with code ${code}`));
  return {
    postMessage: (message, transfer) => worker.postMessage(message, transfer as NodeTransferable[]),
    keepAlive: (alive) => (alive ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
};
