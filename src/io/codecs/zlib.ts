import { inflate as inflateWithoutWasm } from '#inflate';
import { type Call, copyIn, defineWasm } from '../../parallel/wasm.ts';
import { type Codec, DEFLATE_RATIO, defineCodec } from './codec.ts';
import { BINARY } from './inflate-wasm.ts';

const open = defineWasm<{ inflate: Call<number> }>(BINARY);

/** The bytes of a zlib stream that should hold `size`. They last until the next call. */
export function inflate(packed: Uint8Array, size: number): Uint8Array {
  const wasm = open({ tables: 2 ** 16, packed: packed.length, output: size });
  if (!wasm) return inflateWithoutWasm(packed, size);
  const { exports, bytes, at } = wasm;
  const from = copyIn(wasm, at.packed, packed, 0, packed.length);
  if (!exports.inflate(from, packed.length, at.output, size)) throw new Error('Corrupt zlib data');
  return bytes.subarray(at.output, at.output + size);
}

export const codec: Codec = defineCodec('zlib', DEFLATE_RATIO, inflate);
