import { indexOfByte } from '#io-platform';
import type { InputFile } from '../input-file.ts';
import { LIMITS } from '../limits.ts';
import { isSpace, NEWLINE } from './text.ts';

/** What `peek` and `next` give at the end of the file. */
export const END = -1;

const WINDOW_BYTES = 2 ** 16;
const RETURN = 0x0d;

/** Walks through a file's headers and keywords, a window of bytes at a time. */
export class Cursor {
  readonly file: InputFile;
  #window: Uint8Array = new Uint8Array(0);
  #windowStart: number;
  #at = 0;

  constructor(file: InputFile, position: number = file.textStart) {
    this.file = file;
    this.#windowStart = position;
  }

  get position(): number {
    return this.#windowStart + this.#at;
  }

  set position(position: number) {
    this.#at = position - this.#windowStart;
    if (this.#at >= 0 && this.#at <= this.#window.length) return;
    this.#window = new Uint8Array(0);
    this.#windowStart = position;
    this.#at = 0;
  }

  get remaining(): number {
    return Math.max(this.file.size - this.position, 0);
  }

  peek(): number {
    if (this.#at === this.#window.length && !this.#slide(WINDOW_BYTES)) return END;
    return this.#window[this.#at];
  }

  next(): number {
    const byte = this.peek();
    if (byte !== END) this.#at++;
    return byte;
  }

  /** Takes `length` bytes, or fewer at the end of the file. */
  bytes(length: number): Uint8Array {
    if (this.#at + length > this.#window.length) this.#slide(Math.max(length, WINDOW_BYTES));
    const bytes = this.#window.subarray(this.#at, this.#at + length);
    this.#at += bytes.length;
    return bytes;
  }

  /** Moves past `text` if it comes next. */
  accept(text: string): boolean {
    const start = this.position;
    for (let i = 0; i < text.length; i++) {
      if (this.next() === text.charCodeAt(i)) continue;
      this.position = start;
      return false;
    }
    return true;
  }

  /** Moves to the next byte that is not white space, and gives it. */
  skipSpace(): number {
    while (isSpace(this.peek())) this.#at++;
    return this.peek();
  }

  /** Moves to the next such byte, or else to the end of the file. */
  skipTo(byte: number): boolean {
    while (this.peek() !== END) {
      const found = indexOfByte(this.#window, byte, this.#at);
      this.#at = found < 0 ? this.#window.length : found;
      if (found >= 0) return true;
    }
    return false;
  }

  /** Takes the bytes before the first one that `stops`. */
  until(stops: (byte: number) => boolean): Uint8Array {
    const start = this.position;
    let length = 0;
    for (let byte = this.peek(); byte !== END && !stops(byte); byte = this.peek()) {
      this.#at++;
      if (++length > LIMITS.textBytes) {
        this.file.fail(`expected a name or line of at most ${LIMITS.textBytes} bytes`, start);
      }
    }
    this.position = start;
    return this.bytes(length);
  }

  /** The next word, on any line. Empty at the end of the file. */
  word(): string {
    this.skipSpace();
    return this.file.decode(this.until(isSpace));
  }

  peekWord(): string {
    const start = this.position;
    const word = this.word();
    this.position = start;
    return word;
  }

  /** The next word if it is on this line, or else an empty string. */
  wordOnLine(): string {
    while (isSpace(this.peek()) && !isLineEnd(this.peek())) this.#at++;
    return this.file.decode(this.until(isSpace));
  }

  /** The rest of the line, without its end: LF, CRLF or CR. */
  line(): string {
    const line = this.file.decode(this.until(isLineEnd));
    if (this.next() === RETURN && this.peek() === NEWLINE) this.#at++;
    return line;
  }

  #slide(length: number): boolean {
    this.#windowStart = this.position;
    this.#at = 0;
    this.#window = this.file.source.read(this.#windowStart, length);
    return this.#window.length > 0;
  }
}

export function isLineEnd(byte: number): boolean {
  return byte === NEWLINE || byte === RETURN;
}
