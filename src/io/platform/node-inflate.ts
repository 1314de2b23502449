import { inflateSync } from 'node:zlib';

export function inflate(packed: Uint8Array, size: number): Uint8Array {
  // One spare byte lets zlib see the end of the stream without asking for a second buffer.
  return inflateSync(packed, { chunkSize: Math.max(size + 1, 64), maxOutputLength: size || 1 });
}
