import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { deflateSync, inflateSync } from 'node:zlib';
import { CellwrightError } from '../../errors.ts';
import { type ByteSource, memorySource } from '../bytes/byte-source.ts';

export function indexOfByte(bytes: Uint8Array, byte: number, from: number): number {
  return Buffer.prototype.indexOf.call(bytes, byte, from);
}

export function yieldToEvents(): Promise<void> {
  return setImmediate();
}

export function inflate(packed: Uint8Array, size: number): Uint8Array {
  // One spare byte lets zlib see the end of the stream without asking for a second buffer.
  return inflateSync(packed, { chunkSize: Math.max(size + 1, 64), maxOutputLength: size || 1 });
}

export async function loadDeflate(): Promise<(bytes: Uint8Array, level: number) => Uint8Array> {
  return (bytes, level) => deflateSync(bytes, { level });
}

/** A string is a path, unless it starts like a URL. */
export function toUrl(text: string): URL {
  return /^(https?:\/\/|file:\/\/|data:|blob:)/i.test(text) ? new URL(text) : pathToFileURL(text);
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

function reasonOf(thrown: unknown): string {
  const { code = '', message } = thrown as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export function openFile(url: URL, name: string): ByteSource {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      throw new CellwrightError('unreadable', `Cannot read ${name}: ${reasonOf(cause)}`, { cause });
    }
  };
  if (!attempt(() => statSync(url)).isFile()) return memorySource(attempt(() => readFileSync(url)));
  const descriptor = attempt(() => openSync(url, 'r'));
  const { size } = fstatSync(descriptor);
  const readInto = (target: Uint8Array, position: number): void =>
    attempt(() => {
      for (let done = 0; done < target.length; ) {
        const length = Math.min(target.length - done, 2 ** 30);
        const count = readSync(descriptor, target, done, length, position + done);
        if (count === 0) throw new Error('it shrank while it was being read');
        done += count;
      }
    });
  return {
    size,
    readInto,
    read(position, length): Uint8Array {
      const bytes = new Uint8Array(Math.max(Math.min(length, size - position), 0));
      readInto(bytes, position);
      return bytes;
    },
    close: () => closeSync(descriptor),
  };
}

export function checkFolderOf(path: string): void {
  const folder = dirname(resolve(path));
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  throw new CellwrightError('unwritable', `Cannot write ${path}: there is no folder ${folder}`);
}

/** Writes beside the target and then renames, so that a failure leaves any earlier file whole. */
export async function writeFile(path: string, chunks: Iterable<Uint8Array>): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 40)}.${randomUUID()}`);
  try {
    const handle = await open(draft, 'wx');
    try {
      for (const chunk of chunks) await handle.writeFile(chunk);
    } finally {
      await handle.close();
    }
    await rename(draft, path);
  } catch (cause) {
    await rm(draft, { force: true });
    if (cause instanceof CellwrightError) throw cause;
    throw new CellwrightError('unwritable', `Cannot write ${path}: ${reasonOf(cause)}`, { cause });
  }
}
