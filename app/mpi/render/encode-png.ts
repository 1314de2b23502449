import { deflateSync, gzipSync } from 'node:zlib';
import type { Pixels } from '../../../src/gpu/read-back.ts';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** Eight bits each of red, green, blue and alpha, and no interlacing. */
const LAYOUT = [8, 6, 0, 0, 0];
const FILTER_UP = 2;

function bigEndian(...words: number[]): Buffer {
  return Buffer.from(Uint32Array.from(words).buffer).swap32();
}

function chunk(type: string, data: Uint8Array): Buffer[] {
  const body = Buffer.concat([Buffer.from(type), data]);
  // Node has no crc32 before 20.15, but a gzip stream ends in the same checksum and a length.
  const checksum = gzipSync(body, { level: 0 }).subarray(-8).readUInt32LE();
  return [bigEndian(data.length), body, bigEndian(checksum)];
}

export function encodePng({ width, height, color }: Pixels): Buffer {
  const stride = 4 * width;
  const rows = new Uint8Array(height * (stride + 1));
  for (let from = 0, to = 0; from < color.length; from++) {
    if (from % stride === 0) rows[to++] = FILTER_UP;
    rows[to++] = color[from] - (from < stride ? 0 : color[from - stride]);
  }
  return Buffer.concat([
    SIGNATURE,
    ...chunk('IHDR', Buffer.concat([bigEndian(width, height), Buffer.from(LAYOUT)])),
    ...chunk('IDAT', deflateSync(rows)),
    ...chunk('IEND', new Uint8Array()),
  ]);
}
