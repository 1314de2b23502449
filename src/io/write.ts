import { checkFolderOf, writeFile } from '#io-platform';
import type { Dataset } from '../data/dataset.ts';
import { CellwrightError, quote } from '../errors.ts';
import { concatenate } from './bytes/byte-source.ts';
import { encodeText } from './bytes/text.ts';
import type { WriteOptions } from './write-options.ts';

export type { WriteOptions };

const KINDS = {
  vtu: 'unstructured',
  vtp: 'polygonal',
  vti: 'image',
  vtr: 'rectilinear',
  vts: 'structured',
} as const;

/** A format by its extension. */
export type Format = keyof typeof KINDS;

function formatOf(path: string): Format {
  const extension = path.replace(/.*\./, '').toLowerCase();
  if (Object.hasOwn(KINDS, extension)) return extension as Format;
  throw new CellwrightError(
    'unsupported',
    `Cannot write ${quote(path)}; the formats are .${Object.keys(KINDS).join(', .')}`,
  );
}

async function chunksOf(
  data: Dataset,
  format: Format,
  options: WriteOptions,
): Promise<Uint8Array[]> {
  const { writeXmlDataset } = await import('./xml/write-dataset.ts');
  const chunks = await writeXmlDataset(data, KINDS[format], options);
  return Array.from(chunks, (chunk) => (typeof chunk === 'string' ? encodeText(chunk) : chunk));
}

/** Refuses an unknown extension or a missing folder, so that a caller can fail before any work. */
export function checkWritable(path: string): void {
  formatOf(path);
  checkFolderOf(path);
}

/** Writes the format that the extension names. A failure leaves any earlier file whole. Node only. */
export async function write(
  path: string,
  data: Dataset,
  options: WriteOptions = {},
): Promise<void> {
  checkWritable(path);
  await writeFile(path, await chunksOf(data, formatOf(path), options));
}

/** The bytes of a file in a format, such as `'vtu'`. */
export async function encode(
  data: Dataset,
  format: Format,
  options: WriteOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return concatenate(await chunksOf(data, formatOf(format), options));
}
