import { inflate } from '#inflate';
import { type Codec, DEFLATE_RATIO, defineCodec } from './codec.ts';

export const codec: Codec = defineCodec('zlib', DEFLATE_RATIO, inflate);
