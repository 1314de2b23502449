import { constants, deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inflate } from '../../../src/io/codecs/zlib.ts';
import { inflate as inflateInPage } from '../../../src/io/platform/inflate.ts';
import { withoutWasm } from '../../support/without-wasm.ts';

/** Bytes of which each is 0.7 times as common as the last, so that the rare ones get long codes. */
function skewed(length, state) {
  return Buffer.from({ length }).map(() => {
    state = Math.imul(state, 1664525) + 1013904223;
    return Math.log((state >>> 0) / 2 ** 32) / Math.log(0.7);
  });
}

const part = fc.oneof(
  fc.uint8Array({ maxLength: 300, size: 'max' }),
  fc
    .tuple(fc.uint8Array({ minLength: 1, maxLength: 20, size: 'max' }), fc.nat(2000))
    .map(([pattern, length]) => Buffer.alloc(length, pattern)),
  fc.tuple(fc.nat(40_000), fc.integer()).map(([length, seed]) => skewed(length, seed)),
);

const { Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
const stream = fc
  .tuple(
    fc.array(part, { maxLength: 4 }),
    fc.record({
      level: fc.constantFrom(0, 1, 6),
      strategy: fc.constantFrom(Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE),
      memLevel: fc.constantFrom(1, 9),
    }),
  )
  .map(([parts, options]) => {
    const data = Buffer.concat([...parts, ...parts.slice(0, 1)]);
    return { data, packed: deflateSync(data, options) };
  });

test.each([
  ['WebAssembly', inflate],
  ["Node's stand-in", (...args) => withoutWasm(() => inflate(...args))],
  ["a page's stand-in", inflateInPage],
])('%s inflates every kind of block, and checks the checksum', (_, unpack) => {
  fc.assert(
    fc.property(stream, ({ data, packed }) => {
      expect(data.equals(unpack(packed, data.length))).toBe(true);
      packed[packed.length - 1] ^= 1;
      expect(() => unpack(packed, data.length)).toThrow();
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('a stream must fill its block exactly, and be whole', () => {
  fc.assert(
    fc.property(stream, fc.nat(), ({ data, packed }, less) => {
      expect(() => inflate(packed, data.length + 1)).toThrow();
      if (data.length > 0) expect(() => inflate(packed, less % data.length)).toThrow();
      expect(() => inflate(packed.subarray(0, less % packed.length), data.length)).toThrow();
    }),
    { seed: 2 },
  );
});

test('a damaged stream gets the same verdict as from zlib', () => {
  const verdict = (unpack, size) => {
    try {
      const bytes = unpack();
      return bytes.length === size && Buffer.from(bytes).toString('base64');
    } catch {
      return false;
    }
  };
  // Codes are described at the start of a block, so half of the damage goes there.
  const flips = fc.array(fc.oneof(fc.nat(600), fc.nat()), { minLength: 20, maxLength: 20 });
  fc.assert(
    fc.property(stream, flips, ({ data: { length }, packed }, bits) => {
      for (const bit of bits) {
        const damaged = Buffer.from(packed);
        damaged[(bit >> 3) % packed.length] ^= 1 << (bit & 7);
        const expected = verdict(() => inflateSync(damaged), length);
        expect(verdict(() => inflate(damaged, length), length)).toBe(expected);
      }
    }),
    { seed: 3 },
  );
});

test('the checksum holds for a long block of the greatest bytes', () => {
  const data = Buffer.alloc(3_000_001, 255);
  expect(data.equals(inflate(deflateSync(data), data.length))).toBe(true);
});
