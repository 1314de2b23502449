import { type DataObject, isDataObject } from '../src/data/data-object.ts';
import { CellwrightError, quote } from '../src/errors.ts';
import type { AnyFilter } from '../src/filters/definition.ts';
import type { Source } from '../src/io/read.ts';
import { checkOptions, TEXT } from '../src/options.ts';

/** What sets one kind of pipeline node apart. */
export interface NodeKind {
  readonly name: string;
  /** The pool's job that computes it, if any. */
  readonly job: string | undefined;
  /** Refuses bad options, and returns the rest in a form that can be sent to a worker. */
  check(options: object): object;
}

export function filterKind({ name, options }: AnyFilter): NodeKind {
  return { name, job: name, check: (given) => checkOptions(name, { ...options }, given) };
}

export interface SourceOptions<Data extends DataObject = DataObject> {
  dataset: Data;
}

export const SOURCE: NodeKind = {
  name: 'source',
  job: undefined,
  check: (options: Partial<SourceOptions>) => {
    if (isDataObject(options.dataset)) return { dataset: options.dataset };
    throw new CellwrightError('bad-option', 'A source takes a dataset; for a file, use load');
  },
};

export interface LoadOptions {
  /** A URL, a `File` or `Blob`, bytes, or in Node a path. */
  source: Source;
  /** What messages call the file. Default: its own name. */
  name?: string;
}

export const LOAD: NodeKind = {
  name: 'load',
  job: 'read',
  check: (options: Partial<LoadOptions>) => {
    const { source, ...rest } = options;
    const { name } = checkOptions('load', { name: { kind: TEXT } }, rest);
    if (!('source' in options)) return rest;
    // A File reaches a Node worker as a nameless Blob.
    return { source: portable(source), name: name ?? (source as Partial<File>).name };
  },
};

/** A worker has another base URL than its page, and cannot be sent a `URL` object. */
function portable(source: Source | undefined): Source {
  if (source instanceof URL) return source.href;
  if (typeof source === 'string') {
    const base = globalThis.document?.baseURI;
    return base && URL.canParse(source, base) ? new URL(source, base).href : source;
  }
  if (source instanceof Blob || source instanceof ArrayBuffer || ArrayBuffer.isView(source)) {
    return source;
  }
  throw new CellwrightError(
    'bad-option',
    `load takes a URL, a path, a File or bytes, not ${quote(String(source))}`,
  );
}
