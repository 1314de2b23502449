import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { chmod, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createGunzip, deflateSync } from 'node:zlib';
import { CellwrightError } from '../../errors.ts';
import { type ByteSource, memorySource } from '../bytes/byte-source.ts';
import { type OutputFile, toBytes } from '../output/chunks.ts';

/** Whether `fetch` can stop at a redirect and show where it leads. */
export const SEES_REDIRECTS: boolean = true;

export function indexOfByte(bytes: Uint8Array, byte: number, from: number): number {
  return Buffer.prototype.indexOf.call(bytes, byte, from);
}

export function yieldToEvents(): Promise<void> {
  return setImmediate();
}

export function gunzip(chunks: Iterable<Uint8Array<ArrayBuffer>>): AsyncIterable<Uint8Array> {
  // Any error also reaches whoever iterates.
  return pipeline(Readable.from(chunks), createGunzip({ chunkSize: 2 ** 20 }), () => {});
}

export async function loadDeflate(): Promise<(bytes: Uint8Array, level: number) => Uint8Array> {
  return (bytes, level) => deflateSync(bytes, { level });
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

export function fileExists(url: URL): boolean {
  return existsSync(url);
}

/** Where a file really is, behind any symbolic links. One that does not exist stays in its folder. */
export function realUrl(url: URL): URL {
  if (url.protocol !== 'file:' || url.pathname === '/') return url;
  if (existsSync(url)) return pathToFileURL(realpathSync(url));
  const [, folder, name] = /^(.*\/)(.+)$/.exec(url.href) ?? [];
  return new URL(realUrl(new URL(folder)).href.replace(/\/?$/, '/') + name);
}

/** A blob is in memory already, and has no way to be read in step with a parser. */
export function openBlob(_blob: Blob, _refuse: (cause: unknown) => never): ByteSource | undefined {
  return undefined;
}

/** @param regularOnly Whether to refuse pipes and devices, which may never end. */
export function openFile(url: URL, name: string, regularOnly: boolean): ByteSource {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      throw new CellwrightError('unreadable', `Cannot read ${name}: ${reasonOf(cause)}`, { cause });
    }
  };
  const status = attempt(() => statSync(url));
  if (!status.isFile()) {
    return attempt(() => {
      if (regularOnly && !status.isDirectory()) throw new Error('it is not a regular file');
      return memorySource(readFileSync(url));
    });
  }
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
  const isFolder = (place: string): boolean => existsSync(place) && statSync(place).isDirectory();
  if (isFolder(folder) && !isFolder(path)) return;
  const reason = isFolder(path) ? REASONS.EISDIR : `there is no folder ${folder}`;
  throw new CellwrightError('unwritable', `Cannot write ${path}: ${reason}`);
}

/**
 * Writes every file under a draft name, and renames them only once all are whole, so that a
 * failure leaves earlier files as they were. The last file goes to `path`, and the paths of the
 * others count from its folder.
 */
export async function writeFiles(path: string, files: readonly OutputFile[]): Promise<void> {
  const drafts: [draft: string, target: string][] = [];
  const newFolders: string[] = [];
  try {
    for (const file of files) {
      const named = file === files.at(-1) ? path : join(dirname(path), file.path);
      const made = await mkdir(dirname(named), { recursive: true });
      if (made) newFolders.push(made);
      const earlier = await stat(named).catch(() => undefined);
      if (earlier && !earlier.isFile()) throw new Error(`${file.path} is not a regular file`);
      const target = earlier ? await realpath(named) : named;
      const draft = join(dirname(target), `.${randomUUID()}.part`);
      drafts.push([draft, target]);
      await writeDraft(draft, file.chunks);
      if (earlier) await chmod(draft, earlier.mode);
    }
    for (const [draft, target] of drafts) await rename(draft, target);
  } catch (cause) {
    const litter = [...drafts.map(([draft]) => draft), ...newFolders];
    await Promise.allSettled(litter.map((place) => rm(place, { force: true, recursive: true })));
    if (cause instanceof CellwrightError) throw cause;
    throw new CellwrightError('unwritable', `Cannot write ${path}: ${reasonOf(cause)}`, { cause });
  }
}

/** Like `writeFiles`, for one file. */
export function writeFile(path: string, chunks: OutputFile['chunks']): Promise<void> {
  return writeFiles(path, [{ path: basename(path), chunks }]);
}

async function writeDraft(path: string, chunks: OutputFile['chunks']): Promise<void> {
  const handle = await open(path, 'wx');
  try {
    for (const bytes of toBytes(chunks)) await handle.writeFile(bytes);
  } finally {
    await handle.close();
  }
}

export const INFLATES_NATIVELY: boolean = true;
