import type { SpawnWorker } from '../../src/parallel/protocol.ts';
import { fullScript, smallScript } from './scripts.ts';

export function coreCount(): number {
  return globalThis.navigator?.hardwareConcurrency ?? 2;
}

let script = smallScript ?? fullScript;
let importer: string | undefined;

/** Workers that start from now on have the code of every filter and format. */
export function expectFullUse(): void {
  if (script !== fullScript) [script, importer] = [fullScript, undefined];
}

/** A worker must start from its page's origin, but may then import from another, such as a CDN. */
function startingUrl(): string {
  const url = new URL(script, location.href);
  if (url.origin === location.origin || url.protocol === 'data:') return url.href;
  const code = new Blob([`import ${JSON.stringify(url.href)};`], { type: 'text/javascript' });
  importer ??= URL.createObjectURL(code);
  return importer;
}

export const spawnWorker: SpawnWorker = ({ onMessage, onDeath, onOutgrown }) => {
  const worker = new Worker(startingUrl(), { type: 'module', name: 'cellwright' });
  worker.onmessage = ({ data }) => {
    if (data.type === 'outgrown') {
      expectFullUse();
      onOutgrown();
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
