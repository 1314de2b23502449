import type { ByteSource } from '../bytes/byte-source.ts';
import { hasStlSize } from '../detect-format.ts';

export function isGzipped(source: ByteSource): boolean {
  const [a, b, method] = source.read(0, 3);
  return a === 0x1f && b === 0x8b && method === 8;
}

/** The encoding that a byte-order mark gives, or else the zeros between the first letters. */
export function wideEncodingOf(source: ByteSource): string | undefined {
  const head = source.read(0, 8);
  if (head.length < 8 || hasStlSize(source)) return undefined;
  const pattern = Array.from(head, (byte) => (byte === 0 ? '0' : 'x')).join('');
  if ((head[0] === 0xff && head[1] === 0xfe) || pattern === 'x0x0x0x0') return 'utf-16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || pattern === '0x0x0x0x') return 'utf-16be';
  return undefined;
}
