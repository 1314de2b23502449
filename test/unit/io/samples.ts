/** Datasets that between them use everything that a file can hold. */
import { ImageGrid, RectilinearGrid, StructuredGrid } from '../../../src/data/grids.ts';
import { PolyData, UnstructuredGrid } from '../../../src/data/meshes.ts';
import { typed, XML_TYPES } from './files.ts';

const counting = (count, value) => Array.from({ length: count }, (_, i) => value(i));

export function withArrays(dataset) {
  const { pointCount, cellCount, pointData, cellData, fieldData } = dataset;
  for (const type of XML_TYPES)
    pointData.set(
      type,
      typed(
        type,
        counting(pointCount, (i) => (7 * i) % 100),
      ),
    );
  pointData.add(
    {
      name: 'é "T" <&> 100%',
      values: Float64Array.from(counting(pointCount, (i) => Math.sin(i) * 1e-7)),
    },
    'scalars',
  );
  const velocity = Float32Array.from(counting(3 * pointCount, (i) => Math.cos(i) * 1e9));
  pointData.add(
    { name: 'velocity', values: velocity, components: 3, componentNames: ['u', 'v v', 'w'] },
    'vectors',
  );
  cellData.set('id', BigInt64Array.from(counting(cellCount, (i) => -(2n ** 62n) + BigInt(i))));
  cellData.add({
    name: 'flag',
    type: 'bit',
    values: Uint8Array.from(counting(cellCount, (i) => (i % 3 ? 0 : 1))),
  });
  cellData.set(
    'label',
    counting(cellCount, (i) => (i === 1 ? '' : `céll ${i}`.repeat(1 + 9 * i))),
  );
  fieldData.set('TimeValue', [0.25]);
  fieldData.set('notes', ['two\nlines', 'x']);
  return dataset;
}

const scattered = (count) => Float64Array.from(counting(3 * count, (i) => Math.sin(i * i) + 1e6));

export const SAMPLES = {
  vti: () =>
    new ImageGrid({ extent: [1, 3, -1, 1, 0, 1], origin: [0.1, 2, 3], spacing: [1 / 3, 2, 5] }),
  vtr: () => new RectilinearGrid({ x: [0, 1, 3], y: Float32Array.of(2, 2.5), z: [7] }),
  vts: () => new StructuredGrid({ dimensions: [2, 3, 2], points: scattered(12) }),
  vtp: () =>
    new PolyData({
      points: Float32Array.from(counting(18, (i) => Math.sin(i * i))),
      cells: {
        types: [2, 3, 4, 5, 9, 7, 6],
        offsets: [0, 2, 4, 7, 10, 14, 19, 23],
        connectivity: counting(23, (i) => i % 6),
      },
    }),
  vtu: () =>
    new UnstructuredGrid({
      points: scattered(28),
      cells: {
        types: [10, 42, 72, 42, 22],
        offsets: [0, 4, 8, 35, 40, 46],
        connectivity: [
          0,
          1,
          2,
          3,
          1,
          2,
          3,
          4,
          ...counting(27, (i) => i),
          4,
          5,
          6,
          7,
          8,
          9,
          8,
          7,
          6,
          5,
          4,
        ],
        faces: {
          cellOffsets: [0, 0, 4, 4, 9, 9],
          offsets: [0, 3, 6, 9, 12, 16, 19, 22, 25, 28],
          connectivity: [
            1, 3, 2, 1, 2, 4, 2, 3, 4, 3, 1, 4, 7, 6, 5, 4, 4, 5, 8, 5, 6, 8, 6, 7, 8, 7, 4, 8,
          ],
        },
      },
    }),
};

/** A square and a triangle with everything that STL, PLY or OBJ can hold. */
export function roof() {
  const surface = new PolyData({
    points: Float32Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.1, 2, 0.3),
    cells: { types: [9, 5], connectivity: [0, 1, 2, 3, 3, 2, 4] },
  });
  surface.pointData.add(
    { name: 'Normals', components: 3, values: Float32Array.from(counting(15, Math.sin)) },
    'normals',
  );
  surface.pointData.add(
    { name: 'TCoords', components: 2, values: Float32Array.from(counting(10, (i) => i / 10)) },
    'textureCoords',
  );
  surface.pointData.add(
    { name: 'RGB', components: 3, values: Uint8Array.from(counting(15, (i) => 17 * i)) },
    'scalars',
  );
  return surface;
}

function plainArrays(attributes) {
  const arrays = Array.from(attributes, ({ name, type, components, componentNames, values }) => {
    const roles = ['scalars', 'vectors', 'normals', 'textureCoords'].filter(
      (role) => attributes.getRole(role)?.name === name,
    );
    return [name, { type, components, componentNames, roles, values: [...values] }];
  });
  return Object.fromEntries(arrays);
}

/** Everything in a dataset, in a form that `toEqual` compares exactly. */
export function contentsOf(dataset) {
  const faces = dataset.cells?.faces;
  return {
    kind: dataset.kind,
    extent: dataset.extent,
    points: [...dataset.points],
    cells: counting(dataset.cellCount, (cell) => [
      dataset.cellType(cell),
      ...dataset.cellPointIds(cell),
    ]),
    faces: faces && [[...faces.cellOffsets], [...faces.offsets], [...faces.connectivity]],
    pointData: plainArrays(dataset.pointData),
    cellData: plainArrays(dataset.cellData),
    fieldData: plainArrays(dataset.fieldData),
  };
}

export const ENCODINGS = [
  { encoding: 'ascii' },
  { encoding: 'binary' },
  { encoding: 'binary', compression: 'none' },
  { encoding: 'base64' },
  { encoding: 'base64', compression: 'none' },
];
