import { inflate } from '#io-platform';
import { type Codec, defineCodec } from './codec.ts';

/** Deflate spends at least two bits on a match of 258 bytes. */
export const codec: Codec = defineCodec('zlib', 1032, inflate);
