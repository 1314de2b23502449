import type { Dataset } from '../data/dataset.ts';
import type { ShadedTriangles } from './shade-triangles.ts';
import { UNIT } from './smooth-polygons.ts';

/** Puts a dataset's own point normals, where it has them, in place of the computed ones. */
export function applyPointNormals(dataset: Dataset, { pointIds, shading }: ShadedTriangles): void {
  const array = dataset.pointData.getRole('normals');
  if (array?.components !== 3 || array.type === 'string') return;
  const normals = array.toNumbers();
  for (let corner = 0; corner < pointIds.length; corner++) {
    const at = 3 * pointIds[corner];
    const scale = UNIT / Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2);
    if (!(scale > 0 && scale < Infinity)) continue;
    for (let axis = 0; axis < 3; axis++) shading[4 * corner + axis] = scale * normals[at + axis];
  }
}

export function gatherTextureCoords(
  dataset: Dataset,
  pointIds: Int32Array,
): Float32Array | undefined {
  const array = dataset.pointData.getRole('textureCoords');
  if (!array || array.type === 'string') return undefined;
  const { components } = array;
  const coords = array.toNumbers();
  const gathered = new Float32Array(2 * pointIds.length);
  for (let corner = 0; corner < pointIds.length; corner++) {
    gathered[2 * corner] = coords[components * pointIds[corner]];
    gathered[2 * corner + 1] = components > 1 ? coords[components * pointIds[corner] + 1] : 0.5;
  }
  return gathered;
}
