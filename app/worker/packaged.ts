/** The entry point of the package's Web Worker. See `scripts/browser/package-worker.js`. */
import { CellwrightError } from '../../src/errors.ts';
import './browser.ts';
import type { ChunkList } from './scripts.ts';

const loading = new Map<number, Promise<object>>();
let list: Promise<ChunkList> | undefined;

/** Only the page knows where its bundler has put the chunks. */
function askForList(): Promise<ChunkList> {
  return new Promise((resolve, reject) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => (Array.isArray(data) ? resolve(data) : reject(new Error(data)));
    self.postMessage({ type: 'lost' }, { transfer: [port2] });
  });
}

async function link(place: number): Promise<object> {
  try {
    list ??= askForList();
    const [url, needs] = (await list)[place];
    const [chunk, ...needed] = await Promise.all([
      import(/* @vite-ignore */ url),
      ...needs.map(linker.load),
    ]);
    return chunk.default(...needed);
  } catch (thrown) {
    loading.delete(place);
    list = undefined;
    if (thrown instanceof CellwrightError) throw thrown;
    const message = `A worker cannot load its code: ${(thrown as Error).message}`;
    throw new CellwrightError('unreadable', message);
  }
}

const linker = {
  /** What this chunk, the first, exports to the others. The build sets it. */
  entry: {},
  async load(place: number): Promise<object> {
    if (place === 0) return linker.entry;
    if (!loading.has(place)) loading.set(place, link(place));
    return loading.get(place) as Promise<object>;
  },
};

Object.assign(globalThis, { cellwrightLinker: linker });
