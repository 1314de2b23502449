import { checkFolderOf, writeFiles } from '#io-platform';
import type { DataObject } from '../data/data-object.ts';
import { CellwrightError, quote } from '../errors.ts';
import { concatenate } from './bytes/byte-source.ts';
import { type OutputFile, toBytes } from './output/chunks.ts';
import { FILE_FORMATS, type FileFormat, type WriteOptions } from './write-options.ts';
import type { TimeStep } from './xml/write-indexes.ts';

export type { FileFormat, TimeStep, WriteOptions };

function formatOf(path: string): FileFormat {
  const format = FILE_FORMATS.find((extension) =>
    String(path).toLowerCase().endsWith(`.${extension}`),
  );
  if (format) return format;
  throw new CellwrightError(
    'unsupported',
    `Cannot write ${quote(String(path))}; the formats are .${FILE_FORMATS.join(', .')}`,
  );
}

async function filesFor(
  path: string,
  data: DataObject | readonly TimeStep[],
  options: WriteOptions,
): Promise<OutputFile[]> {
  const format = formatOf(path);
  return (await import('./output/writers.ts')).filesFor(
    path.replace(/.*[/\\]/s, ''),
    format,
    data,
    options,
  );
}

/** Refuses an unknown extension or a missing folder, so that a caller can fail before any work. */
export function checkWritable(path: string): void {
  formatOf(path);
  checkFolderOf(path);
}

/**
 * Writes the format that the extension names, in Node. A failure leaves any earlier file whole.
 * The parts of a .pvtu, .pvtp, .vtm or .pvd go in a folder of the same name beside it.
 * @param data Any data object, or for a .pvd its time steps.
 */
export async function write(
  path: string,
  data: DataObject | readonly TimeStep[],
  options: WriteOptions = {},
): Promise<void> {
  checkWritable(path);
  await writeFiles(path, await filesFor(path, data, options));
}

/** Like `write`, but gives each file's path and bytes, the named one last. Works in a page. */
export async function encodeFiles(
  name: string,
  data: DataObject | readonly TimeStep[],
  options: WriteOptions = {},
): Promise<{ path: string; data: Uint8Array<ArrayBuffer> }[]> {
  const files = await filesFor(name, data, options);
  return files.map(({ path, chunks }) => ({ path, data: concatenate([...toBytes(chunks)]) }));
}

/** The bytes of one file in a format such as `'vtu'`. Works in a page. */
export async function encode(
  data: DataObject,
  format: Exclude<FileFormat, 'pvtu' | 'pvtp' | 'vtm' | 'pvd'>,
  options: WriteOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  if (/(pvt[up]|vtm|pvd)$/i.test(format))
    throw new CellwrightError('bad-option', `A .${format} is several files; use encodeFiles`);
  return (await encodeFiles(`.${format}`, data, options))[0].data;
}
