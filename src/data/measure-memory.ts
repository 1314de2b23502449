import { isTypedArray } from './array-types.ts';
import type { DataObject } from './data-object.ts';
import { pack } from './pack.ts';

/** The bytes of an object's points, cells and arrays. Values that it lists twice count once. */
export function memoryOf(data: DataObject): number {
  const seen = new Set<object>();
  const measure = (value: unknown): number => {
    if (typeof value !== 'object' || value === null || seen.has(value)) return 0;
    seen.add(value);
    if (isTypedArray(value)) return value.byteLength;
    let bytes = 0;
    for (const item of Object.values(value)) {
      bytes += Array.isArray(value) && typeof item === 'string' ? 2 * item.length : measure(item);
    }
    return bytes;
  };
  return measure(pack(data));
}
