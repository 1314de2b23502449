import { bytesOf, isTypedArray, type TypedArray } from './array-types.ts';
import type { Dataset } from './dataset.ts';
import { GHOST_ARRAY } from './ghosts.ts';
import { geometryOf } from './pack.ts';

/** Whether two datasets have the same shape to draw: points, cells, normals and hidden parts. */
export function sameGeometry(a: Dataset, b: Dataset): boolean {
  return equal(shapeOf(a), shapeOf(b));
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

function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (isTypedArray(a) && isTypedArray(b)) return a.constructor === b.constructor && sameBytes(a, b);
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  const [left, right] = [Object.values(a), Object.values(b)];
  return left.length === right.length && left.every((item, i) => equal(item, right[i]));
}

function sameBytes(a: TypedArray, b: TypedArray): boolean {
  if (a.length !== b.length) return false;
  const [left, right] = [a, b].map((values) =>
    values.BYTES_PER_ELEMENT < 4
      ? bytesOf(values)
      : new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4),
  );
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return true;
}
