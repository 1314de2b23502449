import { INFLATES_NATIVELY } from '#io-platform';
import { type Codec, DEFLATE_RATIO } from './codec.ts';
import { streamCodec } from './stream-codec.ts';

/** A browser's own decoder is about twice as fast as one in JavaScript, but cannot be sharded. */
export async function chooseZlib(threads: number): Promise<Codec> {
  if (INFLATES_NATIVELY || threads > 2) return (await import('./zlib.ts')).codec;
  return streamCodec('zlib', DEFLATE_RATIO, (packed) =>
    packed.pipeThrough(new DecompressionStream('deflate')),
  );
}
