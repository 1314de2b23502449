import { INFLATES_NATIVELY } from '#io-platform';
import { type Codec, DEFLATE_RATIO } from './codec.ts';
import { streamCodec } from './stream-codec.ts';

/** Up to this size of file, a browser's own slow decoder is done before ours would be fetched. */
const SMALL_FILE_BYTES = 2 ** 20;

export async function chooseZlib(fileBytes: number): Promise<Codec> {
  if (INFLATES_NATIVELY || fileBytes > SMALL_FILE_BYTES) return (await import('./zlib.ts')).codec;
  return streamCodec('zlib', DEFLATE_RATIO, (packed) =>
    packed.pipeThrough(new DecompressionStream('deflate')),
  );
}
