import type { SpawnWorker } from '../../src/parallel/protocol.ts';

export function coreCount(): number {
  return globalThis.navigator?.hardwareConcurrency ?? 2;
}

export const spawnWorker: SpawnWorker = ({ onMessage, onDeath }) => {
  const worker = new Worker(new URL('./browser.ts', import.meta.url), {
    type: 'module',
    name: 'cellwright',
  });
  worker.onmessage = ({ data }) => {
    if (data.type === 'alive')
      void navigator.locks.request(data.lock, () => onDeath('it was ended'));
    else onMessage(data);
  };
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message || 'its script did not load');
  };
  worker.onmessageerror = () => onDeath('its result could not be received');
  return {
    postMessage: (message, transfer) => worker.postMessage(message, { transfer }),
    keepAlive(): void {},
    terminate: () => worker.terminate(),
  };
};
