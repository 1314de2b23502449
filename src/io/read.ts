import { openFile, toUrl } from '#io-platform';
import type { DataObject } from '../data/data-object.ts';
import type { Dataset } from '../data/dataset.ts';
import { CellwrightError } from '../errors.ts';
import { type Executor, inlineExecutor } from '../parallel/executor.ts';
import { type ByteSource, memorySource } from './bytes/byte-source.ts';
import { decodeText } from './bytes/text.ts';
import { InputFile } from './input-file.ts';
import type { ReadOptions } from './read-options.ts';
import { Reading } from './reading.ts';
import { readXml } from './xml/read-xml.ts';

export type { ReadOptions };

/** A URL, a path in Node, a `File` or `Blob`, or the bytes of a file. */
export type Source = string | URL | Blob | ArrayBuffer | Uint8Array;

/** Reads a file on the calling thread. Its content decides the format. */
export function read<T extends DataObject = Dataset>(
  source: Source,
  options: ReadOptions = {},
): Promise<T> {
  return readWith<T>(inlineExecutor, source, options);
}

/** Like `read`, with the executor's memory, threads and progress. */
export async function readWith<T extends DataObject = Dataset>(
  executor: Executor,
  source: Source,
  options: ReadOptions = {},
): Promise<T> {
  const reading = new Reading(executor, options);
  reading.throwIfCancelled();
  const given = typeof source === 'string' ? toUrl(source) : source;
  const ownName =
    given instanceof URL
      ? decodeURIComponent(given.pathname.replace(/.*\//, ''))
      : (given as File).name;
  const name = options.name ?? ownName ?? 'the file';
  const file = new InputFile(await open(given, name), name, reading, [0, 1]);
  try {
    const head = decodeText(file.source.read(file.textStart, 256));
    if (!/^\s*(<|#\s*vtk)/i.test(head)) file.fail('expected a VTK file, but found other content');
    const data = /^\s*</.test(head)
      ? await readXml(file)
      : await (await import('./legacy/read-legacy.ts')).readLegacy(file);
    data.name = name;
    await reading.report(1);
    return data as T;
  } finally {
    file.source.close();
  }
}

async function open(source: Exclude<Source, string>, name: string): Promise<ByteSource> {
  if (source instanceof Blob) return memorySource(new Uint8Array(await source.arrayBuffer()));
  if (!(source instanceof URL))
    return memorySource(source instanceof Uint8Array ? source : new Uint8Array(source));
  if (source.protocol === 'file:') return openFile(source, name);
  const response = await fetch(source).catch((cause: Error) => {
    throw new CellwrightError('unreadable', `Cannot fetch ${name}: ${cause.message}`, { cause });
  });
  if (!response.ok)
    throw new CellwrightError('unreadable', `Cannot fetch ${name}: HTTP ${response.status}`);
  return memorySource(new Uint8Array(await response.arrayBuffer()));
}
