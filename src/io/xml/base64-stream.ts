import { isSpace } from '../bytes/text.ts';
import type { InputFile } from '../input-file.ts';
import type { ByteStream } from '../values/read-binary.ts';

export const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

const PADDING = 0x3d;
const WINDOW_BYTES = 2 ** 18;

const SEXTETS = new Int8Array(256).fill(-1);
for (let i = 0; i < 64; i++) SEXTETS[BASE64_DIGITS.charCodeAt(i)] = i;

/**
 * Decodes base64 text on demand. Padding may come anywhere, so a header reads the same whether it
 * was encoded apart from its data or together with it.
 */
export class Base64Stream implements ByteStream {
  readonly file: InputFile;
  position: number;
  readonly #end: number;
  /** The lowest `#bitCount` bits of `#bits` are decoded but not yet handed out. */
  #bits = 0;
  #bitCount = 0;

  constructor(file: InputFile, start: number, end: number) {
    this.file = file;
    this.position = start;
    this.#end = end;
  }

  get available(): number {
    return Math.max(Math.floor((6 * (this.#end - this.position) + this.#bitCount) / 8), 0);
  }

  fill(target: Uint8Array): boolean {
    for (let filled = 0; filled < target.length; ) {
      const wanted = Math.ceil(((target.length - filled) * 4) / 3) + 64;
      const length = Math.min(wanted, WINDOW_BYTES, this.#end - this.position);
      if (length <= 0) return false;
      filled = this.#decode(this.file.source.read(this.position, length), target, filled);
    }
    return true;
  }

  #decode(text: Uint8Array, target: Uint8Array, from: number): number {
    let filled = from;
    let at = 0;
    while (filled < target.length && at < text.length) {
      if (this.#bitCount === 0) {
        const groups = decodeGroups(text, at, target, filled);
        at += 4 * groups;
        filled += 3 * groups;
        if (filled === target.length || at === text.length) break;
      }
      const byte = text[at++];
      if (SEXTETS[byte] >= 0) {
        this.#bits = (this.#bits << 6) | SEXTETS[byte];
        this.#bitCount += 6;
        if (this.#bitCount < 8) continue;
        this.#bitCount -= 8;
        target[filled++] = this.#bits >> this.#bitCount;
      } else if (byte === PADDING) this.#bitCount = 0;
      else if (!isSpace(byte)) {
        this.file.fail(`expected base64 text, but found the byte ${byte}`, this.position + at - 1);
      }
    }
    this.position += at;
    return filled;
  }
}

/** Decodes whole groups of four digits until one holds anything else, and gives their number. */
function decodeGroups(text: Uint8Array, start: number, target: Uint8Array, first: number): number {
  const most = Math.min((text.length - start) >> 2, Math.floor((target.length - first) / 3));
  let group = 0;
  for (let at = start, to = first; group < most; group++, at += 4, to += 3) {
    const bits =
      (SEXTETS[text[at]] << 18) |
      (SEXTETS[text[at + 1]] << 12) |
      (SEXTETS[text[at + 2]] << 6) |
      SEXTETS[text[at + 3]];
    if (bits < 0) break;
    target[to] = bits >> 16;
    target[to + 1] = bits >> 8;
    target[to + 2] = bits;
  }
  return group;
}
