import type { Allocate } from '../data/array-types.ts';
import { CellwrightError, type ErrorCode } from '../errors.ts';
import type { ByteSource } from './bytes/byte-source.ts';
import { decodeText, NEWLINE } from './bytes/text.ts';
import { pointOfSpan, type Reading, type Span } from './reading.ts';
import type { Location } from './sources/location.ts';

/** Past this, counting lines for a message would take a noticeable time. */
const MOST_BYTES_COUNTED = 2 ** 27;
const COUNTING_WINDOW = 2 ** 20;

/** How a read came to a file. */
export interface Origin {
  readonly location: Location;
  readonly reading: Reading;
  readonly name: string;
  /** The ids of the files whose references led here. */
  readonly chain: readonly string[];
}

/** One open file as its parser sees it: the bytes, and the ways to allocate, report and refuse. */
export class InputFile {
  readonly source: ByteSource;
  readonly origin: Origin;
  readonly name: string;
  readonly reading: Reading;
  readonly span: Span;
  /** The first byte after any byte-order mark. */
  readonly textStart: number;
  /** What the file declares for text that is not UTF-8. */
  encoding: string | undefined;
  /** Whether some of its text was taken for Latin-1 for want of such a declaration. */
  guessedEncoding = false;
  #consumed = 0;

  constructor(source: ByteSource, origin: Origin, span: Span) {
    this.origin = origin;
    this.source = source;
    this.name = origin.name;
    this.reading = origin.reading;
    this.span = span;
    const [a, b, c] = source.read(0, 3);
    this.textStart = a === 0xef && b === 0xbb && c === 0xbf ? 3 : 0;
  }

  get size(): number {
    return this.source.size;
  }

  /** Allocates a result, within the read's budget. */
  readonly allocate: Allocate = (type, length) => {
    this.reading.spend(length * type.BYTES_PER_ELEMENT, this.name);
    return this.reading.executor.allocate(type, length);
  };

  decode(bytes: Uint8Array): string {
    return decodeText(bytes, () => {
      this.guessedEncoding = this.encoding === undefined;
      return this.encoding ?? 'latin1';
    });
  }

  /** Whether the caller wants the point or cell array of this name. */
  wants(name: string): boolean {
    return this.reading.wants(name);
  }

  /** Reports that so many more of the file's bytes are done with. Throws if cancelled. */
  advance(bytes: number): Promise<void> {
    this.#consumed += bytes;
    return this.reading.report(pointOfSpan(this.span, this.#consumed / (this.size + 1)));
  }

  warn(message: string, position?: number): void {
    // Finding the line would scan the file once for every warning.
    const near = position !== undefined && position < COUNTING_WINDOW ? position : undefined;
    if (this.reading.hearsWarnings) this.reading.warn(`${this.#place(near)}: ${message}`);
  }

  fail(message: string, position?: number, code: ErrorCode = 'bad-file'): never {
    throw new CellwrightError(code, `${this.#place(position)}: ${message}`);
  }

  /** Runs a constructor of the data model, and blames this file for what it refuses. */
  build<T>(construct: () => T, position?: number): T {
    try {
      return construct();
    } catch (thrown) {
      if (!(thrown instanceof CellwrightError) || thrown.message.startsWith(this.name))
        throw thrown;
      return this.fail(
        thrown.message,
        position,
        thrown.code === 'too-large' ? thrown.code : 'bad-file',
      );
    }
  }

  /** Names the line, or the byte once binary data has come before it. */
  #place(position: number | undefined): string {
    if (position === undefined) return this.name;
    const atByte = `${this.name}, byte ${position}`;
    if (position > MOST_BYTES_COUNTED) return atByte;
    let line = 1;
    for (let start = 0; start < position; start += COUNTING_WINDOW) {
      const bytes = this.source.read(start, Math.min(COUNTING_WINDOW, position - start));
      for (let i = 0; i < bytes.length; i++) {
        if (bytes[i] === NEWLINE) line++;
        else if (bytes[i] < 0x09) return atByte;
      }
    }
    return `${this.name}, line ${line}`;
  }
}
