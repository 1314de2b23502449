import { CellType, ImageGrid, UnstructuredGrid } from 'cellwright';

const PERIODS = 2;

export function gyroidAt(...position: [number, number, number]): number {
  const [x, y, z] = position.map((along) => 2 * Math.PI * PERIODS * along);
  return Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
}

/** The unit cube with `size`³ points, and a gyroid field on them named `gyroid`. */
export function gyroidImage(size: number): ImageGrid {
  const step = 1 / (size - 1);
  const angles = Float64Array.from({ length: size }, (_, i) => 2 * Math.PI * PERIODS * i * step);
  const [sin, cos] = [angles.map(Math.sin), angles.map(Math.cos)];
  const values = new Float32Array(size ** 3);
  for (let k = 0, id = 0; k < size; k++) {
    for (let j = 0; j < size; j++) {
      for (let i = 0; i < size; i++)
        values[id++] = sin[i] * cos[j] + sin[j] * cos[k] + sin[k] * cos[i];
    }
  }
  const image = new ImageGrid({ dimensions: [size, size, size], spacing: [step, step, step] });
  image.pointData.add({ name: 'gyroid', values }, 'scalars');
  return image;
}

/** A voxel's corners, as the cells that replace it. */
const HEXAHEDRON = [0, 1, 3, 2, 4, 5, 7, 6];
/** Mirror images of each other, which take turns so that the diagonals of faces agree. */
const FIVE_TETRAHEDRA = [
  [0, 1, 2, 4, 3, 2, 1, 7, 5, 4, 7, 1, 6, 7, 4, 2, 1, 2, 4, 7],
  [1, 3, 0, 5, 2, 0, 3, 6, 4, 6, 5, 0, 7, 5, 6, 3, 0, 5, 3, 6],
];

function gyroidMesh(size: number, type: CellType, patterns: number[][]): UnstructuredGrid {
  const image = gyroidImage(size);
  const connectivity = new Int32Array(image.cellCount * patterns[0].length);
  for (let voxel = 0, at = 0; voxel < image.cellCount; voxel++) {
    const corners = image.cellPointIds(voxel);
    const [first] = corners;
    const turn =
      (first % size) + Math.floor(first / size) - (size - 1) * Math.floor(first / size ** 2);
    for (const corner of patterns[turn % patterns.length]) connectivity[at++] = corners[corner];
  }
  const points = new Float32Array(image.points);
  const { pointData } = image;
  return new UnstructuredGrid({ points, cells: { types: type, connectivity }, pointData });
}

/** 75³ points make 2,026,120 tetrahedra. */
export function gyroidTetrahedra(size = 75): UnstructuredGrid {
  return gyroidMesh(size, CellType.Tetra, FIVE_TETRAHEDRA);
}

/** 101³ points make a million hexahedra. */
export function gyroidHexahedra(size = 101): UnstructuredGrid {
  return gyroidMesh(size, CellType.Hexahedron, [HEXAHEDRON]);
}
