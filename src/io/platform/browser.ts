import { CellwrightError } from '../../errors.ts';
import type { ByteSource } from '../bytes/byte-source.ts';

export { inflate } from './inflate.ts';

export function indexOfByte(bytes: Uint8Array, byte: number, from: number): number {
  return bytes.indexOf(byte, from);
}

/** By a message, because timers are slowed down in background tabs. */
export function yieldToEvents(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

export async function loadDeflate(): Promise<(bytes: Uint8Array, level: number) => Uint8Array> {
  return (await import('./deflate.ts')).deflate;
}

export function toUrl(text: string): URL {
  return new URL(text, globalThis.document?.baseURI ?? globalThis.location?.href);
}

export function openFile(_url: URL, name: string): ByteSource {
  throw new CellwrightError(
    'unreadable',
    `A page cannot open ${name} by its path; pass a File or serve it over HTTP`,
  );
}

export function checkFolderOf(path: string): void {
  throw new CellwrightError(
    'unwritable',
    `A page cannot write ${path}; use encode() to get its bytes`,
  );
}

export async function writeFile(path: string, _chunks: Iterable<Uint8Array>): Promise<void> {
  checkFolderOf(path);
}
