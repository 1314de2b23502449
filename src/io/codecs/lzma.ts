import * as xz from 'xz-decompress';
import type { Codec } from './codec.ts';
import { streamCodec } from './stream-codec.ts';

/** The package is CommonJS, whose names Node finds only under `default`. */
const { XzReadableStream } = (xz as { default?: typeof xz }).default ?? xz;

/** VTK's "LZMA" blocks are whole xz streams. */
export const codec: Codec = streamCodec('LZMA', 8192, (packed) => new XzReadableStream(packed));
