import { decodeText, isSpace } from '../bytes/text.ts';
import { EXACT_POWERS, scaleDecimal } from './decimal.ts';
import { parseNumber } from './parse-number.ts';

const ZERO = 0x30;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const LOWER_CASE = 0x20;
const LOWER_D = 0x64;
const LOWER_E = 0x65;
/** A head below this can take another digit and still have at most 15. */
const FULL_HEAD = 1e14;
const LONGEST_NUMBER = 1100;

/**
 * Parses numbers that white space separates, from `bytes[at]` on, into `values[count]` and up.
 * The byte before `end` must be white space: it is what stops the inner loops.
 */
export class NumberScanner {
  readonly bytes: Uint8Array;
  readonly end: number;
  readonly values: Float64Array;
  at: number;
  count: number;

  constructor(bytes: Uint8Array, start: number, end: number, values: Float64Array, count = 0) {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    this.values = values;
    this.count = count;
  }

  /**
   * Stops right after the number that brings `count` to `limit`, at `end`, or at the start of a
   * word that is not a number.
   */
  scanFloats(limit: number): void {
    const { bytes, end, values } = this;
    let { at, count } = this;
    while (count < limit && at < end) {
      let byte = bytes[at];
      if (isSpace(byte)) {
        at++;
        continue;
      }
      const start = at;
      const negative = byte === MINUS;
      if (negative || byte === PLUS) byte = bytes[++at];
      let head = 0;
      let tail = 0;
      let tailDigits = 0;
      let point = -1;
      const first = at;
      for (; ; byte = bytes[++at]) {
        const digit = byte - ZERO;
        if (digit >>> 0 > 9) {
          if (byte !== POINT || point >= 0) break;
          point = at;
        } else if (head < FULL_HEAD) head = head * 10 + digit;
        else {
          tail = tail * 10 + digit;
          tailDigits++;
        }
      }
      let plain = at - first > (point < 0 ? 0 : 1) && tailDigits <= 15;
      let exponent = point < 0 ? 0 : point + 1 - at;
      if ((byte | LOWER_CASE) === LOWER_E || (byte | LOWER_CASE) === LOWER_D) {
        byte = bytes[++at];
        const down = byte === MINUS;
        if (down || byte === PLUS) byte = bytes[++at];
        const digits = at;
        let power = 0;
        for (; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) power = (power * 10 + byte - ZERO) | 0;
        if (at === digits || at - digits > 4) plain = false;
        exponent += down ? -power : power;
      }
      let value = NaN;
      if (plain && isSpace(byte)) {
        if (tailDigits > 0 || exponent < -22 || exponent > 22) {
          value = scaleDecimal(head, tail, tailDigits, exponent);
        } else
          value = exponent < 0 ? head / EXACT_POWERS[-exponent] : head * EXACT_POWERS[exponent];
      }
      if (Number.isNaN(value)) {
        at = this.#scanUnusual(start, count);
        if (at === start) break;
        count++;
      } else values[count++] = negative ? -value : value;
    }
    this.at = at;
    this.count = count;
  }

  /** Like `scanFloats`, but also stops at a number that is not a whole one from `min` to `max`. */
  scanIntegers(limit: number, min: number, max: number): void {
    const { bytes, end, values } = this;
    let { at, count } = this;
    while (count < limit && at < end) {
      let byte = bytes[at];
      if (isSpace(byte)) {
        at++;
        continue;
      }
      const start = at;
      let small = 0;
      for (; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) small = (small * 10 + byte - ZERO) | 0;
      if (at - start <= 9 && small <= max && isSpace(byte)) {
        values[count++] = small;
        continue;
      }
      this.at = start;
      this.count = count;
      this.scanFloats(count + 1);
      const value = values[count];
      at = start;
      if (this.count === count || !Number.isInteger(value) || value < min || value > max) break;
      at = this.at;
      count++;
    }
    this.at = at;
    this.count = count;
  }

  /** Gives the end of the word, or `start` if it is not a number. */
  #scanUnusual(start: number, index: number): number {
    let stop = start;
    while (!isSpace(this.bytes[stop])) if (++stop - start > LONGEST_NUMBER) return start;
    const value = parseNumber(decodeText(this.bytes.subarray(start, stop)));
    if (value === undefined) return start;
    this.values[index] = value;
    return stop;
  }
}
