import type { SpawnWorker } from '../../src/parallel/protocol.ts';
import { listChunks, scriptUrl } from './scripts.ts';

export function coreCount(): number {
  return globalThis.navigator?.hardwareConcurrency ?? 2;
}

let importer: string | undefined;

/** A worker must start from its page's origin, but may then import from another, such as a CDN. */
function startingUrl(): string {
  const url = new URL(scriptUrl(), location.href);
  if (url.origin === location.origin || url.protocol === 'data:') return url.href;
  const code = new Blob([`import ${JSON.stringify(url.href)};`], { type: 'text/javascript' });
  importer ??= URL.createObjectURL(code);
  return importer;
}

export const spawnWorker: SpawnWorker = ({ onMessage, onDeath }) => {
  const worker = new Worker(startingUrl(), { type: 'module', name: 'cellwright' });
  worker.onmessage = ({ data, ports: [port] }) => {
    if (data.type === 'lost') {
      void listChunks()
        .catch(String)
        .then((list) => port.postMessage(list));
    } else if (data.type === 'alive')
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
