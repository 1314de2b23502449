import type { ByteSource } from './bytes/byte-source.ts';
import { decodeText } from './bytes/text.ts';
import { extensionOf } from './sources/location.ts';

export type FormatName = 'xml' | 'legacy' | 'series' | 'stl' | 'ply' | 'obj';

export const HEAD_BYTES = 2 ** 14;
export const STL_HEADER_BYTES = 84;
export const STL_TRIANGLE_BYTES = 50;

/** The number of triangles that a binary STL's header gives, if the file is long enough for one. */
export function declaredTriangles(source: ByteSource): number | undefined {
  const bytes = source.read(STL_HEADER_BYTES - 4, 4);
  return bytes.length < 4
    ? undefined
    : new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
}

/** A binary STL has no signature, and its header may say anything, even `solid`. Its size tells. */
export function hasStlSize(source: ByteSource): boolean {
  return source.size === STL_HEADER_BYTES + STL_TRIANGLE_BYTES * (declaredTriangles(source) ?? NaN);
}

/** The content decides. The extension counts only where a format has no signature. */
export function detectFormat(source: ByteSource, name: string): FormatName | undefined {
  if (hasStlSize(source)) return 'stl';
  const head = decodeText(source.read(0, HEAD_BYTES)).replace(/^(\ufeff|ï»¿)?\s*/, '');
  if (/^#\s*vtk\s+datafile/i.test(head)) return 'legacy';
  if (/^<[?!a-z]/i.test(head)) return 'xml';
  if (/^ply\s/i.test(head)) return 'ply';
  if (/^solid/i.test(head)) return 'stl';
  if (/^\{\s*"/.test(head)) return 'series';
  if (/^[ \t]*v[ \t]+[-+.\d]/im.test(head)) return 'obj';
  const extension = extensionOf(name);
  if (extension === 'stl' && head !== '') return 'stl';
  return extension === 'obj' && /^[#a-z]/i.test(head) ? 'obj' : undefined;
}
