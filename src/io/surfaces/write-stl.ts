import { polygonNormal } from '../../cells/polygon.ts';
import { triangulatePolygon } from '../../cells/triangulate-polygon.ts';
import { allocateLocal } from '../../data/array-types.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { PolyData } from '../../data/meshes.ts';
import { encodeText } from '../bytes/text.ts';
import { STL_HEADER_BYTES, STL_TRIANGLE_BYTES } from '../detect-format.ts';
import type { Chunks } from '../output/chunks.ts';
import { formatEach, formatterOf } from '../output/format-numbers.ts';
import type { WriteOptions } from '../write-options.ts';
import { checkFaces, type Faces, facesOf, toSurface, warnOfLostArrays } from './to-surface.ts';

export function* writeStl(dataset: Dataset, options: WriteOptions): Chunks {
  const surface = toSurface(dataset);
  const faces = facesOf(surface);
  checkFaces(surface, faces, 'STL', options);
  warnOfLostArrays([...surface.pointData, ...surface.cellData], 'STL', options);
  const triangles = triangulate(surface, faces);
  const count = triangles.length / 3;
  const corners = new Float64Array(9);
  const normal = new Float64Array(3);
  const load = (triangle: number): void => {
    for (let i = 0; i < 9; i++)
      corners[i] = surface.points[3 * triangles[3 * triangle + Math.floor(i / 3)] + (i % 3)];
    polygonNormal(corners, 3, normal);
    const length = Math.hypot(normal[0], normal[1], normal[2]) || 1;
    for (let i = 0; i < 3; i++) normal[i] = normal[i] / length + 0;
  };
  if (options.encoding === 'ascii') {
    const coordinate = formatterOf(surface.points);
    const vertex = (id: number): string =>
      `   vertex ${coordinate(3 * id)} ${coordinate(3 * id + 1)} ${coordinate(3 * id + 2)}\n`;
    yield 'solid surface\n';
    yield* formatEach(count, (triangle) => {
      load(triangle);
      const vertices = Array.from(triangles.subarray(3 * triangle, 3 * triangle + 3), vertex).join(
        '',
      );
      return ` facet normal ${normal.join(' ')}\n  outer loop\n${vertices}  endloop\n endfacet\n`;
    });
    yield 'endsolid surface\n';
    return;
  }
  const bytes = allocateLocal(Uint8Array, STL_HEADER_BYTES + STL_TRIANGLE_BYTES * count);
  const view = new DataView(bytes.buffer);
  bytes.set(encodeText('Written by Cellwright'));
  view.setUint32(STL_HEADER_BYTES - 4, count, true);
  for (
    let triangle = 0, at = STL_HEADER_BYTES;
    triangle < count;
    triangle++, at += STL_TRIANGLE_BYTES
  ) {
    load(triangle);
    for (let i = 0; i < 12; i++)
      view.setFloat32(at + 4 * i, i < 3 ? normal[i] : corners[i - 3], true);
  }
  yield bytes;
}

/** Three point ids for each triangle. */
function triangulate({ points }: PolyData, { offsets, connectivity }: Faces): Int32Array {
  const triangles = allocateLocal(Int32Array, 3 * (connectivity.length - 2 * (offsets.length - 1)));
  let coords = new Float64Array(0);
  let corners = new Int32Array(0);
  let at = 0;
  for (let face = 0; face + 1 < offsets.length; face++) {
    const start = offsets[face];
    const size = offsets[face + 1] - start;
    if (3 * size > coords.length)
      [coords, corners] = [new Float64Array(3 * size), new Int32Array(3 * size)];
    for (let i = 0; i < 3 * size; i++)
      coords[i] = points[3 * connectivity[start + Math.floor(i / 3)] + (i % 3)];
    const count = triangulatePolygon(coords, size, corners);
    for (let i = 0; i < 3 * count; i++) triangles[at++] = connectivity[start + corners[i]];
  }
  return triangles.subarray(0, at);
}
