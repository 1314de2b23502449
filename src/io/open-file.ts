import { CellwrightError, quote } from '../errors.ts';
import type { ByteSource } from './bytes/byte-source.ts';
import { InputFile, type Origin } from './input-file.ts';
import { LIMITS } from './limits.ts';
import { partOfSpan, type Span } from './reading.ts';
import { isGzipped, wideEncodingOf } from './sources/wrappings.ts';

/** Opens a file, unwraps it, and closes it when `use` is done. */
export async function withFile<T>(
  origin: Origin,
  whole: Span,
  use: (file: InputFile) => Promise<T>,
): Promise<T> {
  const { location, reading, name } = origin;
  reading.throwIfCancelled();
  let span = whole;
  /** Gives a stage the first half of the progress that is left. */
  const stage = (): Span => {
    const first = partOfSpan(span, 0, 2);
    span = partOfSpan(span, 1, 2);
    return first;
  };
  const isNew = reading.visit(location.id, name);
  const opened = await location.open(reading, location.remote ? stage() : span);
  try {
    if (isNew && !location.remote) reading.earn(opened.size);
    let source: ByteSource = opened;
    if (isGzipped(source)) {
      const { unzip } = await import('./sources/unwrap.ts');
      source = await unzip(new InputFile(source, origin, stage()));
    }
    const encoding = wideEncodingOf(source);
    if (encoding) {
      const { toUtf8 } = await import('./sources/unwrap.ts');
      source = await toUtf8(new InputFile(source, origin, stage()), encoding);
    }
    return await use(new InputFile(source, origin, span));
  } finally {
    opened.close();
  }
}

/** A file's mention of another. */
export interface Reference {
  readonly path: string;
  /** Where the mention is, if that is known. */
  readonly position?: number;
}

/** Where a reference leads. Refuses what the caller has not allowed, and chains without end. */
export function originOf(parent: InputFile, { path, position }: Reference): Origin {
  const { reading } = parent;
  const tidy = path.trim().replaceAll('\\', '/');
  if (/\p{Cc}/u.test(tidy) || tidy.length > 4096)
    parent.fail(`expected a file name, but found ${quote(path)}`, position);
  const chain = [...parent.origin.chain, parent.origin.location.id];
  const location = parent.origin.location.resolve(tidy, reading);
  if (chain.includes(location.id))
    parent.fail(`the reference to ${quote(path)} goes round in a circle`, position);
  if (chain.length >= LIMITS.referenceDepth) {
    parent.fail(
      `the reference to ${quote(path)} makes a chain of more than ${LIMITS.referenceDepth} files`,
      position,
      'too-large',
    );
  }
  return { location, reading, name: location.name, chain };
}

/** Opens the file that a reference names. If it cannot be had, the error says who asked for it. */
export async function follow<T>(
  parent: InputFile,
  reference: Reference,
  span: Span,
  use: (file: InputFile) => Promise<T>,
): Promise<T> {
  let reached = false;
  try {
    return await withFile(originOf(parent, reference), span, (file) => {
      reached = true;
      return use(file);
    });
  } catch (thrown) {
    if (reached || !(thrown instanceof CellwrightError) || thrown.code !== 'unreadable')
      throw thrown;
    return parent.fail(thrown.message.replace(/^C/, 'c'), reference.position, 'unreadable');
  }
}
