/** The LZ4 block format: runs of literal bytes, each followed by a copy of earlier output. */
import { type Codec, defineCodec } from './codec.ts';

const LEAST_MATCH = 4;
/** A length of this value goes on in the bytes that follow. */
const MORE = 15;
/** Below this length, a loop beats the fixed cost of a block copy. */
const SHORT_COPY = 48;

function unpack(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let from = 0;
  let to = 0;
  while (from < packed.length) {
    const token = packed[from++];
    let literals = token >> 4;
    if (literals === MORE) {
      do literals += packed[from];
      while (packed[from++] === 0xff);
    }
    if (!(from + literals <= packed.length && to + literals <= size))
      throw new Error('The literals overrun');
    if (literals < SHORT_COPY) for (let i = 0; i < literals; i++) bytes[to + i] = packed[from + i];
    else bytes.set(packed.subarray(from, from + literals), to);
    from += literals;
    to += literals;
    if (from === packed.length) break;
    const distance = packed[from++] | (packed[from++] << 8);
    let length = token & MORE;
    if (length === MORE) {
      do length += packed[from];
      while (packed[from++] === 0xff);
    }
    const end = to + length + LEAST_MATCH;
    if (!(end <= size && from <= packed.length) || distance === 0 || distance > to)
      throw new Error('The match overruns');
    // A match may overlap its own output, so it goes byte by byte.
    for (; to < end; to++) bytes[to] = bytes[to - distance];
  }
  return bytes.subarray(0, to);
}

/** Each further byte of a length adds at most 255. */
export const codec: Codec = defineCodec('LZ4', 255, unpack);
