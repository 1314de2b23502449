import { unzlibSync } from 'fflate';

const ADLER_MODULUS = 65521;
/** The most bytes whose sums stay within 31 bits. */
const ADLER_RUN = 3800;

/** Inflates a zlib stream of `size` bytes. fflate skips the checksum, so it is compared here. */
export function inflate(packed: Uint8Array, size: number): Uint8Array {
  const bytes = unzlibSync(packed, { out: new Uint8Array(size + 1) });
  const stored = new DataView(packed.buffer, packed.byteOffset).getInt32(packed.length - 4);
  if (stored !== adler32(bytes)) throw new Error('The checksum differs');
  return bytes;
}

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(at + ADLER_RUN, bytes.length); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return (high << 16) | low;
}
