import { quote } from '../../errors.ts';
import { isLineEnd } from '../bytes/cursor.ts';
import { decodeText, isSpace, NEWLINE } from '../bytes/text.ts';
import type { InputFile } from '../input-file.ts';
import { LIMITS } from '../limits.ts';
import { NumberScanner } from '../values/scan-numbers.ts';

const WINDOW_BYTES = LIMITS.textBytes;
const LOWER_CASE = 0x20;

/** Reads the words and numbers of a text file from windows that end with a whole line. */
export class TextLines {
  readonly file: InputFile;
  /** The window, with a line end after its last byte. */
  readonly bytes: Uint8Array;
  at = 0;
  #end = 0;
  #windowStart: number;
  #unreported = 0;
  readonly #scanner: NumberScanner;

  constructor(file: InputFile, position: number = file.textStart) {
    this.file = file;
    this.#windowStart = position;
    this.bytes = new Uint8Array(Math.min(WINDOW_BYTES, file.size) + 1);
    this.#scanner = new NumberScanner(this.bytes, 0, this.bytes.length, new Float64Array(1));
  }

  get position(): number {
    return this.#windowStart + this.at;
  }

  /** Whether a window has been passed since the last `report`. */
  get hasProgress(): boolean {
    return this.#unreported > 0;
  }

  report(): Promise<void> {
    const bytes = this.#unreported;
    this.#unreported = 0;
    return this.file.advance(bytes);
  }

  /** Moves to the next word on any line. Gives false at the end of the file. */
  nextWord(): boolean {
    for (;;) {
      while (this.at < this.#end && isSpace(this.bytes[this.at])) this.at++;
      if (this.at < this.#end) return true;
      if (!this.#slide()) return false;
    }
  }

  /** Moves to the next word on this line, if there is one. */
  nextOnLine(): boolean {
    while (isSpace(this.bytes[this.at]) && !isLineEnd(this.bytes[this.at])) this.at++;
    return !isLineEnd(this.bytes[this.at]);
  }

  /** Moves past the word here if it is `keyword`, which is in lower case, in any letter case. */
  accept(keyword: string): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < keyword.length; i++)
      if ((bytes[at + i] | LOWER_CASE) !== keyword.charCodeAt(i)) return false;
    if (!isSpace(bytes[at + keyword.length])) return false;
    this.at += keyword.length;
    return true;
  }

  /** The number that starts here. */
  number(what: string): number {
    const scanner = this.#scanner;
    scanner.at = this.at;
    scanner.count = 0;
    if (!isSpace(this.bytes[this.at])) scanner.scanFloats(1);
    if (scanner.count === 0) this.refuse(what);
    this.at = scanner.at;
    return scanner.values[0];
  }

  skipWord(): void {
    while (!isSpace(this.bytes[this.at])) this.at++;
  }

  skipLine(): void {
    while (!isLineEnd(this.bytes[this.at])) this.at++;
  }

  restOfLine(): string {
    const start = this.at;
    this.skipLine();
    return decodeText(this.bytes.subarray(start, this.at)).trim();
  }

  refuse(expected: string): never {
    const position = Math.min(this.position, this.file.size);
    const [word] = this.restOfLine().split(/\s/, 1);
    const ending =
      position >= this.file.size ? 'the file ends; it may be cut short' : 'the line ends';
    return this.file.fail(
      `expected ${expected}, but ${word ? `found ${quote(word)}` : ending}`,
      position,
    );
  }

  #slide(): boolean {
    const { file, bytes } = this;
    this.#windowStart += this.#end;
    this.#unreported += this.#end;
    this.at = 0;
    const left = file.size - this.#windowStart;
    let end = Math.min(left, WINDOW_BYTES);
    file.source.readInto(bytes.subarray(0, end), this.#windowStart);
    if (end < left) while (end > 0 && !isLineEnd(bytes[end - 1])) end--;
    if (end === 0 && left > 0)
      file.fail(`expected a line of at most ${LIMITS.textBytes} bytes`, this.#windowStart);
    bytes[end] = NEWLINE;
    this.#end = end;
    return end > 0;
  }
}
