import { CellwrightError } from '../../errors.ts';
import type { ByteSource } from '../bytes/byte-source.ts';
import { chunksOf } from '../bytes/pages.ts';
import type { OutputFile } from '../output/chunks.ts';

/** Whether `#inflate` is the platform's own code. */
export const INFLATES_NATIVELY: boolean = false;

/** A page is never shown where a redirect leads until it has been followed. */
export const SEES_REDIRECTS: boolean = false;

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

export function gunzip(chunks: Iterable<Uint8Array<ArrayBuffer>>): AsyncIterable<Uint8Array> {
  const iterator = chunks[Symbol.iterator]();
  const packed = new ReadableStream<BufferSource>({
    pull(controller): void {
      const next = iterator.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  return chunksOf(packed.pipeThrough(new DecompressionStream('gzip')));
}

export async function loadDeflate(): Promise<(bytes: Uint8Array, level: number) => Uint8Array> {
  return (await import('./deflate.ts')).deflate;
}

export function fileExists(_url: URL): boolean {
  return false;
}

export function realUrl(url: URL): URL {
  return url;
}

/** Only workers have it. */
declare const FileReaderSync:
  | (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer })
  | undefined;

/** Below this size, one read of the whole blob is quicker than many small ones. */
const LARGE_BLOB_BYTES = 2 ** 27;

/** Reads a large blob a window at a time, where the thread is able to. */
export function openBlob(blob: Blob, refuse: (cause: unknown) => never): ByteSource | undefined {
  if (typeof FileReaderSync === 'undefined' || blob.size < LARGE_BLOB_BYTES) return undefined;
  const reader = new FileReaderSync();
  const read = (position: number, length: number): Uint8Array => {
    try {
      return new Uint8Array(reader.readAsArrayBuffer(blob.slice(position, position + length)));
    } catch (cause) {
      return refuse(cause);
    }
  };
  return {
    size: blob.size,
    read,
    readInto: (target, position) => target.set(read(position, target.length)),
    close(): void {},
  };
}

export function openFile(_url: URL, name: string, _regularOnly: boolean): ByteSource {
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

export async function writeFiles(path: string, _files: readonly OutputFile[]): Promise<void> {
  checkFolderOf(path);
}
