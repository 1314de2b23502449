import { CellType, ImageGrid, RectilinearGrid, StructuredGrid } from '../../../app/index.ts';
import { UnstructuredGrid } from '../../../src/data/meshes.ts';
import { meshOf, mixedMesh, seededRandom } from '../../geometry/mixed-mesh.ts';

export function moved(mesh, move) {
  const points = Array.from({ length: mesh.pointCount }, (_, id) => move(mesh.point(id))).flat();
  return new UnstructuredGrid({ points, cells: mesh.cells, pointData: mesh.pointData });
}

/** Cells that share nothing, each placed by `place(random)`, which gives a centre and a size. */
function soup(seed, count, shapes, place) {
  const random = seededRandom(seed);
  const points = [];
  const cells = Array.from({ length: count }, (_, cell) => {
    const [type, size] = shapes[cell % shapes.length];
    const [center, width] = place(random);
    const point = () => center.map((at, axis) => at + width[axis] * (random() - 0.5));
    return [type, Array.from({ length: size }, () => points.push(point()) - 1)];
  });
  return meshOf(points, cells);
}

const THIN = [
  [CellType.Triangle, 3],
  [CellType.Triangle, 3],
  [CellType.Line, 2],
  [CellType.Vertex, 1],
  [CellType.Empty, 0],
  [CellType.TriangleStrip, 5],
  [CellType.PolyLine, 3],
];
const TURN = [0.6, -0.8, 0, 0.48, 0.36, -0.8, 0.64, 0.48, 0.6];

/** Each makes a dataset from a seed. */
export const MESHES = {
  mixed: (seed) => mixedMesh(seed, { jitter: 0.2 }),
  far: (seed) => moved(mixedMesh(seed), ([x, y, z]) => [x + 4e6, y - 6e6, z + 300]),
  graded: (seed) =>
    soup(seed, 150, [[CellType.Tetra, 4]], (random) => {
      const size = 10 ** (-7 * random());
      return [[0, 1, 2].map(() => size * random()), [size, size, size]];
    }),
  flat: (seed) =>
    soup(seed, 80, THIN, (random) => [
      [5 * random(), 2, 5 * random()],
      [1, 0, 1],
    ]),
  thin: (seed) => soup(seed, 120, THIN, (random) => [[0, 1, 2].map(() => 4 * random()), [2, 2, 2]]),
  coincident: (seed) =>
    soup(seed, 40, [[CellType.Vertex, 1]], () => [
      [1, 2, 3],
      [0, 0, 0],
    ]),
  /** Quadratic cells whose edges swing out past the box of their points. */
  curved: () => {
    const tetra = [
      [0, 0, 0],
      [2, 0, 1],
      [0, 2, 1],
      [0, 0, 3],
    ];
    const middles = [
      [1, 0, 0],
      [1, 1, 1],
      [0, 1, 0],
      [0, 0, 1.5],
      [1, 0, 2],
      [0, 1, 2],
    ];
    const triangle = [
      [3, 0, 0],
      [5, 0, 1],
      [3, 2, 1],
      [4, 0, 0],
      [4, 1, 1],
      [3, 1, 0],
    ];
    const ids = (from, count) => Array.from({ length: count }, (_, i) => from + i);
    return meshOf(
      [...tetra, ...middles, ...triangle],
      [
        [CellType.QuadraticTetra, ids(0, 10)],
        [CellType.QuadraticTriangle, ids(10, 6)],
      ],
    );
  },
  empty: () => meshOf([], []),
  image: () =>
    new ImageGrid({ extent: [2, 6, -1, 2, 0, 3], spacing: [1, -0.5, 2], direction: TURN }),
  pixels: () => new ImageGrid({ dimensions: [5, 1, 4], origin: [1, 2, 3] }),
  rectilinear: () => new RectilinearGrid({ x: [0, 0.01, 0.1, 1, 4], y: [3, 1, 0], z: [0, 2, 2.5] }),
  folded: () => new RectilinearGrid({ x: [0, 2, 1, 3], y: [0, 1, 2], z: [0, 1] }),
  curvilinear: () => {
    const { points, dimensions } = new ImageGrid({ dimensions: [4, 4, 3] });
    return new StructuredGrid({ dimensions, points: points.map((v, i) => v + 0.1 * Math.sin(i)) });
  },
};

/** Points near the cells at each cell's own scale, and some well away from them all. */
export function pointsAround(dataset, random) {
  return () => {
    const cell = Math.floor(random() * dataset.cellCount);
    const corners = dataset.cellCount
      ? dataset.cellPointIds(cell).map((id) => dataset.point(id))
      : [];
    if (corners.length < 2 || random() < 0.2)
      return dataset.center.map((at) => at + 8 * random() - 4);
    const weights = corners.map(() => random() - 0.1);
    const sum = Math.max(
      weights.reduce((a, b) => a + b),
      0.3,
    );
    return corners[0].map((at, k) =>
      corners.reduce((total, corner, i) => total + ((corner[k] - at) * weights[i]) / sum, at),
    );
  };
}
