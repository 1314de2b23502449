import { CellType } from '../../src/data/cell-type.ts';
import { meshOf, seededRandom } from './mixed-mesh.ts';

const grid = (words) => words.split(' ').map((word) => [...word.padEnd(3, '0')].map(Number));
const regular = (n) =>
  Array.from({ length: n }, (_, i) => [Math.cos, Math.sin].map((f) => f((2 * Math.PI * i) / n)));
const extrude = (outline) => [0, 1].flatMap((z) => outline.map(([x, y]) => [x, y, z]));

/** A polyhedron that stands on an anticlockwise outline. */
export function prismOver(outline) {
  const n = outline.length;
  const base = outline.map((_, i) => i);
  const walls = base.map((i) => [i, (i + 1) % n, n + ((i + 1) % n), n + i]);
  const faces = [[...base].reverse(), base.map((i) => i + n), ...walls];
  return { type: CellType.Polyhedron, points: extrude(outline), faces };
}

export const L_OUTLINE = grid('00 20 21 11 12 02');
export const U_OUTLINE = grid('00 30 33 23 21 11 13 03');
const CUBE = grid('000 100 110 010 001 101 111 011');

/** One cell of each shape, with its length, area or volume. `rigid` ones must keep flat faces. */
export const SAMPLE_CELLS = {
  vertex: { type: CellType.Vertex, points: grid('123'), size: 0 },
  polyVertex: { type: CellType.PolyVertex, points: grid('000 110 201'), size: 0 },
  line: { type: CellType.Line, points: grid('000 122'), size: 3 },
  polyLine: { type: CellType.PolyLine, points: grid('000 100 120 123'), size: 6 },
  triangle: { type: CellType.Triangle, points: grid('00 20 01'), size: 1 },
  strip: { type: CellType.TriangleStrip, points: grid('01 00 11 10 21'), size: 1.5 },
  polygon: { type: CellType.Polygon, points: grid('00 20 31 22 02'), size: 5, rigid: true },
  concavePolygon: { type: CellType.Polygon, points: U_OUTLINE, size: 7, rigid: true },
  pixel: { type: CellType.Pixel, points: grid('00 20 01 21'), size: 2, aligned: true },
  quad: { type: CellType.Quad, points: grid('00 20 21 01'), size: 2 },
  tetra: { type: CellType.Tetra, points: grid('000 100 020 003'), size: 1 },
  voxel: {
    type: CellType.Voxel,
    points: grid('000 100 020 120 003 103 023 123'),
    size: 6,
    aligned: true,
  },
  hexahedron: { type: CellType.Hexahedron, points: CUBE, size: 1 },
  wedge: { type: CellType.Wedge, points: extrude(grid('00 01 10')), size: 0.5 },
  pyramid: { type: CellType.Pyramid, points: grid('000 200 220 020 113'), size: 4 },
  pentagonalPrism: {
    type: CellType.PentagonalPrism,
    points: extrude(regular(5)),
    size: 2.5 * Math.sin(0.4 * Math.PI),
  },
  hexagonalPrism: {
    type: CellType.HexagonalPrism,
    points: extrude(regular(6)),
    size: 1.5 * Math.sqrt(3),
  },
  convexPointSet: { type: CellType.ConvexPointSet, points: CUBE, size: 1, rigid: true },
  polyhedron: { ...prismOver(grid('00 20 31 22 02')), size: 5, rigid: true },
  lPolyhedron: { ...prismOver(L_OUTLINE), size: 3, rigid: true },
  uPolyhedron: { ...prismOver(U_OUTLINE), size: 7, rigid: true },
};

/** Shears and moves a sample, and shakes each point if its type allows that. */
export function distort(sample, seed) {
  const random = seededRandom(seed);
  const noise = (size) => size * (2 * random() - 1);
  const rows = [0, 1, 2].map((i) =>
    [0, 1, 2].map((j) => (i === j ? 1 + noise(0.2) : noise(sample.aligned ? 0 : 0.25))),
  );
  const shift = [noise(5), noise(5), noise(5)];
  const shake = sample.rigid || sample.aligned ? 0 : 0.08;
  const points = sample.points.map(([x, y, z]) =>
    rows.map(([a, b, c], k) => a * x + b * y + c * z + shift[k] + noise(shake)),
  );
  return { ...sample, points };
}

export const meshOfSample = ({ type, points, faces }) =>
  meshOf(points, [[type, faces ?? points.map((_, id) => id)]]);
