import { openBlob } from '#io-platform';
import { CellwrightError } from '../../errors.ts';
import { type ByteSource, memorySource } from '../bytes/byte-source.ts';
import type { Reading, Span } from '../reading.ts';
import type { NamedFile } from './source.ts';

/** Where a file is, and with that where the files are that it refers to. */
export interface Location {
  /** What messages call the file. */
  readonly name: string;
  /** The same for every reference to one file: its URL, or its path in a set. */
  readonly id: string;
  /** Whether opening it takes a noticeable part of the read. */
  readonly remote: boolean;
  open(reading: Reading, span: Span): Promise<ByteSource>;
  /** @param reference A path with forward slashes, or a URL. */
  resolve(reference: string, reading: Reading): Location;
}

export function cannotRead(name: string, reason: string, cause?: unknown): CellwrightError {
  return new CellwrightError('unreadable', `Cannot read ${name}: ${reason}`, { cause });
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** In lower case, without the dot, and under any `.gz`. */
export function extensionOf(name: string): string {
  return /\.([^./]+?)(?:\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
}

export async function openContent(data: NamedFile['data'], name: string): Promise<ByteSource> {
  if (ArrayBuffer.isView(data))
    return memorySource(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  if (!(data instanceof Blob)) return memorySource(new Uint8Array(data));
  const refuse = (cause: unknown): never => {
    throw cannotRead(
      name,
      'it is a folder, is too large, or has changed since it was chosen',
      cause,
    );
  };
  return (
    openBlob(data, refuse) ?? memorySource(new Uint8Array(await data.arrayBuffer().catch(refuse)))
  );
}

/** Bytes or a blob on their own, with nothing beside them. */
export function contentLocation(data: NamedFile['data']): Location {
  const name = 'unnamed file';
  return {
    name,
    id: '',
    remote: false,
    open: () => openContent(data, name),
    resolve(reference): never {
      throw cannotRead(
        reference,
        'bytes have no files beside them; pass a path, a URL or the whole set of files',
      );
    },
  };
}
