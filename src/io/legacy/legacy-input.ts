import type { NumericType, TypedArray, ValueType } from '../../data/array-types.ts';
import type { ArrayValues } from '../../data/data-array.ts';
import { quote } from '../../errors.ts';
import { Cursor, END } from '../bytes/cursor.ts';
import { decodeText, NEWLINE } from '../bytes/text.ts';
import { LIMITS } from '../limits.ts';
import { parseNumber } from '../values/parse-number.ts';
import { type Purpose, typeFor } from '../values/purpose.ts';
import { readAscii, skipWords } from '../values/read-ascii.ts';
import { checkAvailable, rawStream, readBinary } from '../values/read-binary.ts';
import { sizeOfType, unpackBits } from '../values/store-values.ts';
import { TYPES, unescapeText } from './names.ts';

/** A run of values that a header line announces. */
export interface Run {
  readonly label: string;
  readonly type: ValueType;
  readonly count: number;
  readonly purpose: Purpose;
  /** Whether to move past the values without keeping them. */
  readonly skip: boolean;
}

/** The words and runs of values that a legacy file is made of. */
export class LegacyInput extends Cursor {
  binary = false;
  /** Whether to skip all bulk data, and keep only what describes it. */
  outlineOnly = false;
  /** Where the last word that `keyword` or `expect` took starts. */
  wordStart = 0;

  /** The next word in upper case. Empty at the end of the file. */
  keyword(): string {
    this.skipSpace();
    this.wordStart = this.position;
    return this.word().toUpperCase();
  }

  /** Moves past the next word if it is this one, in any letter case. */
  acceptKeyword(keyword: string): boolean {
    const start = this.position;
    this.skipSpace();
    if (decodeText(this.bytes(keyword.length)).toUpperCase() === keyword && this.peek() <= 0x20)
      return true;
    this.position = start;
    return false;
  }

  /** Refuses the last word. */
  refuse(expected: string): never {
    this.position = this.wordStart;
    const word = this.word();
    const found = word ? `found ${quote(word)}` : 'the file ends; it may be cut short';
    return this.file.fail(`expected ${expected}, but ${found}`, this.wordStart);
  }

  expect<T>(expected: string, parse: (word: string) => T | undefined): T {
    this.skipSpace();
    this.wordStart = this.position;
    const word = this.word();
    return (word === '' ? undefined : parse(word)) ?? this.refuse(expected);
  }

  count(what: string, most: number = Number.MAX_SAFE_INTEGER): number {
    return this.expect(`the number of ${what}`, (word) =>
      /^\+?\d+$/.test(word) && Number(word) <= most ? Number(word) : undefined,
    );
  }

  numbers(count: number, what: string): number[] {
    return Array.from({ length: count }, () =>
      this.expect(`${count} numbers for ${what}`, parseNumber),
    );
  }

  type(label: string): ValueType {
    return this.expect(`a type such as float or int for ${label}`, (word) =>
      TYPES.get(word.toLowerCase()),
    );
  }

  /** Reads the values that follow the header line which the cursor is on. */
  async values(run: Run): Promise<ArrayValues | undefined> {
    const { type, label } = run;
    if (type === 'string' && run.purpose !== 'data') this.refuse(`a numeric type for ${label}`);
    // Binary values may start with any byte, so only the line's own end is passed.
    if (this.binary && this.skipTo(NEWLINE)) this.next();
    if (type === 'string') return this.#strings(run);
    if (run.skip) return this.#skip(run, type);
    const to = typeFor(run.purpose, type);
    if (!this.binary) return readAscii(this, { label, type: to, count: run.count });
    const binary = { label, from: type, to, bigEndian: true, count: run.count };
    if (type !== 'bit') return readBinary(rawStream(this), binary);
    if (run.purpose !== 'data') this.refuse(`a numeric type for ${label}`);
    const packed: TypedArray = await readBinary(rawStream(this), {
      ...binary,
      count: Math.ceil(run.count / 8),
    });
    return unpackBits(packed as Uint8Array, this.file.allocate(Uint8Array, run.count));
  }

  /** Moves past any METADATA block, and gives the component names in it. */
  metadata(components: number): string[] | undefined {
    if (!this.acceptKeyword('METADATA')) return undefined;
    this.line();
    let names: string[] | undefined;
    for (let line = this.line().trim(); line !== ''; line = this.line().trim()) {
      if (line.toUpperCase() !== 'COMPONENT_NAMES') continue;
      if (components > this.remaining)
        this.file.fail('the component names are cut short', this.position);
      names = Array.from({ length: components }, () => unescapeText(this.line().trim()));
    }
    return names;
  }

  async #skip({ label, count }: Run, type: NumericType): Promise<undefined> {
    if (this.binary) {
      const bytes = type === 'bit' ? Math.ceil(count / 8) : count * sizeOfType(type);
      checkAvailable(rawStream(this), bytes, label);
      this.position += bytes;
      await this.file.advance(bytes);
      return;
    }
    const found = await skipWords(this, count, this.file.size);
    if (found < count)
      this.file.fail(`${label} ends after ${found} of its ${count} numbers`, this.position);
  }

  #strings({ label, count, skip }: Run): string[] | undefined {
    if (!this.binary) this.line();
    checkAvailable(rawStream(this), count, label);
    if (count > LIMITS.strings)
      this.file.fail(
        `${label} has more than ${LIMITS.strings} strings`,
        this.position,
        'too-large',
      );
    const strings = Array.from({ length: count }, (_, index) => {
      if (this.peek() === END)
        this.file.fail(`${label} ends after ${index} of its ${count} strings`, this.position);
      return this.binary ? this.#binaryString(label) : unescapeText(this.line());
    });
    return skip ? undefined : strings;
  }

  /** The top two bits of the first byte say whether the length takes 8, 4, 2 or 1 bytes. */
  #binaryString(label: string): string {
    const first = this.next();
    const rest = this.bytes((8 >> (first >> 6)) - 1);
    const length = rest.reduce((sum, byte) => sum * 256 + byte, first & 0x3f);
    checkAvailable(rawStream(this), length, label);
    if (length > LIMITS.stringBytes)
      this.file.fail(`${label} holds more text than the limit`, this.position, 'too-large');
    return decodeText(this.bytes(length));
  }
}
