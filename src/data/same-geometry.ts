import { bytesOf, isTypedArray, type TypedArray } from './array-types.ts';
import type { Dataset } from './dataset.ts';
import { GHOST_ARRAY } from './ghosts.ts';
import { geometryOf } from './pack.ts';

/** The bytes that one step compares. */
const STEP_BYTES = 2 ** 20;

/**
 * Compares the shapes that two datasets draw: points, cells, normals and hidden parts. It goes in
 * short steps, and the shapes are the same if none yields false.
 */
export function compareGeometry(a: Dataset, b: Dataset): Iterable<boolean> {
  return compare(shapeOf(a), shapeOf(b));
}

/** The arrays that decide what is drawn, and not just its colour. */
export function shapingArrays({ pointData, cellData }: Dataset): unknown[] {
  return [pointData, cellData].flatMap((data) => [
    data.get(GHOST_ARRAY)?.values,
    data.getRole('normals')?.values,
    data.getRole('textureCoords')?.values,
  ]);
}

function shapeOf(dataset: Dataset): unknown {
  return [geometryOf(dataset), dataset.wholeCellIds, shapingArrays(dataset)];
}

function* compare(a: unknown, b: unknown): Iterable<boolean> {
  if (a === b) return;
  if (isTypedArray(a) && isTypedArray(b)) {
    yield a.constructor === b.constructor && a.length === b.length;
    const step = STEP_BYTES / a.BYTES_PER_ELEMENT;
    for (let at = 0; at < a.length; at += step) {
      yield sameBytes(a.subarray(at, at + step), b.subarray(at, at + step));
    }
  } else if (typeof a === 'object' && typeof b === 'object' && a && b) {
    const [left, right] = [Object.values(a), Object.values(b)];
    yield left.length === right.length;
    for (const [i, item] of left.entries()) yield* compare(item, right[i]);
  } else {
    yield false;
  }
}

function sameBytes(a: TypedArray, b: TypedArray): boolean {
  const [left, right] = [a, b].map((values) =>
    values.BYTES_PER_ELEMENT < 4
      ? bytesOf(values)
      : new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4),
  );
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return true;
}
