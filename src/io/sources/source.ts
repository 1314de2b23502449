import { toUrl } from '#to-url';
import { CellwrightError, quote } from '../../errors.ts';

/** A file in memory, with its path inside the set that it belongs to. */
export interface NamedFile {
  readonly path: string;
  readonly data: Blob | ArrayBuffer | Uint8Array;
}

/**
 * A URL, a path in Node, a `File` or `Blob`, the bytes of a file, or a set of files that refer to
 * each other.
 */
export type Source =
  string | URL | Blob | ArrayBuffer | Uint8Array | FileList | readonly (File | NamedFile)[];

/** A source that means the same in a worker: an absolute URL, nameless content, or named files. */
export type PortableSource = string | NamedFile['data'] | NamedFile[];

function isContent(value: unknown): value is NamedFile['data'] {
  return (
    value instanceof Blob ||
    ArrayBuffer.isView(value) ||
    /^\[object (Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(value))
  );
}

function toNamedFile(file: File | NamedFile): NamedFile {
  if (file instanceof Blob && typeof file.name === 'string') {
    return { path: file.webkitRelativePath || file.name, data: file };
  }
  const { path, data } = (file ?? {}) as Partial<NamedFile>;
  if (typeof path === 'string' && isContent(data)) return { path, data };
  throw new CellwrightError('bad-option', 'Each file of a set must be a File, or { path, data }');
}

/** A worker has another base URL than its page, and a structured clone loses a `File`'s paths. */
export function portableSource(source: Source): PortableSource {
  if (source instanceof URL) return source.href;
  if (typeof source === 'string' && source !== '') {
    try {
      return toUrl(source).href;
    } catch (cause) {
      throw new CellwrightError('bad-option', `${quote(source)} is not a valid URL`, { cause });
    }
  }
  if (isContent(source))
    return source instanceof Blob && 'name' in source ? [toNamedFile(source as File)] : source;
  if (typeof source === 'object' && source !== null && Symbol.iterator in source) {
    return Array.from(source, toNamedFile);
  }
  throw new CellwrightError(
    'bad-option',
    `A file is a URL, a path, a File, bytes or a list of files, not ${quote(String(source))}`,
  );
}
