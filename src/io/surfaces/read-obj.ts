import type { NumberArray, TypedArrayType } from '../../data/array-types.ts';
import { PolyData } from '../../data/meshes.ts';
import type { Format } from '../format.ts';
import type { InputFile } from '../input-file.ts';
import { polyCells } from '../join-lists.ts';
import { describeSurface } from './describe-surface.ts';
import { type NumberList, pointTypeFor } from './number-list.ts';
import { numberRows } from './number-rows.ts';
import { type ObjElements, ObjParser } from './parse-obj.ts';

export const format: Format = {
  read: readObj,
  describe: async (file) => describeSurface(await readObj(file)),
};

const [POSITION, TEXTURE, NORMAL] = [0, 1, 2];

async function readObj(file: InputFile): Promise<PolyData> {
  const obj = new ObjParser(file);
  await obj.parse();
  const { positions, colors, textureCoords, normals, elements } = obj;
  if (positions.length === 0) file.fail('expected an OBJ file, but found no vertices');
  const joined = (listOf: (part: ObjElements) => NumberList): Int32Array => {
    const all = file.allocate(
      Int32Array,
      elements.reduce((sum, part) => sum + listOf(part).length, 0),
    );
    let at = 0;
    for (const { values } of elements.map(listOf)) {
      all.set(values, at);
      at += values.length;
    }
    return all;
  };
  const cells = polyCells(
    elements.map((part) => part.toLists()),
    file.allocate,
  );
  const corners = [
    cells.connectivity,
    joined((part) => part.textureIds),
    joined((part) => part.normalIds),
  ];
  const counts = [positions.length / 3, textureCoords.length / 2, normals.length / 3];
  for (const [kind, noun] of ['vertex', 'texture coordinate', 'normal'].entries()) {
    // Exporters that drop all normals or texture coordinates may leave their indices in the faces.
    if (counts[kind] === 0) corners[kind].fill(-1);
    const stray = corners[kind].find((index) => index >= counts[kind]);
    if (stray !== undefined)
      file.fail(`an element refers to ${noun} ${stray + 1}, but there are only ${counts[kind]}`);
  }
  const sources = assignPoints(corners, counts[POSITION]);
  const pick = <T extends NumberArray>(
    type: TypedArrayType<T>,
    values: Float64Array,
    width: number,
    kind: number,
  ): T => {
    const picked = file.allocate(type, (sources.length / 3) * width);
    for (let row = kind, at = 0; row < sources.length; row += 3, at += width) {
      for (let i = 0; i < width && sources[row] >= 0; i++)
        picked[at + i] = values[width * sources[row] + i];
    }
    return picked;
  };
  const surface = new PolyData({
    points: pick(pointTypeFor(positions.values), positions.values, 3, POSITION),
    cells,
    trusted: true,
  });
  const { pointData, cellData, fieldData } = surface;
  const isUsed = (kind: number): boolean => corners[kind].some((index) => index >= 0);
  if (isUsed(TEXTURE) && file.wants('TCoords')) {
    pointData.add(
      {
        name: 'TCoords',
        components: 2,
        values: pick(Float32Array, textureCoords.values, 2, TEXTURE),
      },
      'textureCoords',
    );
  }
  if (isUsed(NORMAL) && file.wants('Normals')) {
    pointData.add(
      { name: 'Normals', components: 3, values: pick(Float32Array, normals.values, 3, NORMAL) },
      'normals',
    );
  }
  if (colors.length === positions.length && file.wants('RGB')) {
    const scale = colors.values.some((value) => value > 1) ? 1 : 255;
    const bytes = colors.values.map((value) =>
      Math.min(Math.max(Math.round(scale * value), 0), 255),
    );
    pointData.add(
      { name: 'RGB', components: 3, values: pick(Uint8Array, bytes, 3, POSITION) },
      'scalars',
    );
  }
  const groups = joined((part) => part.groups);
  if (groups.some((group) => group > 0) && file.wants('GroupIds')) cellData.set('GroupIds', groups);
  if (obj.materials.size > 0 && file.wants('MaterialIds')) {
    cellData.set(
      'MaterialIds',
      joined((part) => part.materials),
    );
    fieldData.set('MaterialNames', [...obj.materials.keys()]);
  }
  return surface;
}

/**
 * A point has one normal and one texture coordinate, and a vertex may have several. Each vertex
 * stays the point of its own number with the first that it is given, and gets a copy at the end for
 * each other pair. Renumbers `corners[POSITION]` to match.
 * @returns For each point, the indices of its position, texture coordinates and normal, or -1.
 */
function assignPoints(corners: readonly Int32Array[], vertexCount: number): Int32Array {
  const ids = corners[POSITION];
  const rows = new Int32Array(3 * ids.length);
  for (let i = 0; i < ids.length; i++)
    for (let kind = 0; kind < 3; kind++) rows[3 * i + kind] = corners[kind][i];
  const { numbers, firsts } = numberRows(rows, 3);
  const sources = new Int32Array(3 * (vertexCount + firsts.length)).fill(-1);
  let count = vertexCount;
  const points = firsts.map((corner) => {
    const point = sources[3 * ids[corner]] < 0 ? ids[corner] : count++;
    for (let kind = 0; kind < 3; kind++) sources[3 * point + kind] = rows[3 * corner + kind];
    return point;
  });
  for (let vertex = 0; vertex < vertexCount; vertex++) sources[3 * vertex] = vertex;
  for (let i = 0; i < ids.length; i++) ids[i] = points[numbers[i]];
  return sources.subarray(0, 3 * count);
}
