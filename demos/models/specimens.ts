/** One cell of each type but the empty one, about a unit wide and centred on the origin. */
import { Cell, CellArray, CellType, UnstructuredGrid } from 'cellwright';

type Name = Exclude<keyof typeof CellType, 'Empty'>;

const circle = (count: number, radius: (i: number) => number, z = 0.5): number[] =>
  Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return [0.5 + radius(i) * Math.sin(-angle), 0.5 + radius(i) * Math.cos(angle), z];
  }).flat();
const ZIGZAG = [0, 1, 2, 3, 4, 5].flatMap((i) => [i / 4 - 0.125, 0.15 + 0.7 * (i % 2), 0]);
const STAR = circle(10, (i) => (i % 2 ? 0.33 : 0.7));
const CORNERS_FIRST = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9].flatMap((i) => STAR.slice(3 * i, 3 * i + 3));
const ELL = [0, 1].flatMap((z) =>
  [
    [0, 0],
    [1, 0],
    [1, 0.5],
    [0.5, 0.5],
    [0.5, 1],
    [0, 1],
  ].flatMap((xy) => [...xy, z]),
);
const SIDES = [0, 1, 2, 3, 4, 5];
const ELL_FACES = [
  SIDES.toReversed(),
  SIDES.map((i) => i + 6),
  ...SIDES.map((i) => [i, (i + 1) % 6, ((i + 1) % 6) + 6, i + 6]),
];

/** A type's points, or how many it has if its parametric coordinates can stand for them. */
// biome-ignore format: a line for each family
const POINTS: Record<Name, number | number[]> = {
  Vertex: 1, PolyVertex: ZIGZAG, Line: 2, PolyLine: ZIGZAG,
  Triangle: 3, TriangleStrip: ZIGZAG, Polygon: STAR, Pixel: 4, Quad: 4,
  Tetra: 4, Voxel: 8, Hexahedron: 8, Wedge: 6, Pyramid: 5,
  PentagonalPrism: 10, HexagonalPrism: 12, Polyhedron: ELL,
  ConvexPointSet: [...circle(5, () => 0.65, 0.2), ...circle(3, () => 0.4, 0.9)],
  QuadraticEdge: 3, CubicLine: 4, QuadraticTriangle: 6, BiquadraticTriangle: 7,
  QuadraticQuad: 8, BiquadraticQuad: 9, QuadraticLinearQuad: 6, QuadraticPolygon: CORNERS_FIRST,
  QuadraticTetra: 10, QuadraticPyramid: 13, TriquadraticPyramid: 19,
  QuadraticWedge: 15, QuadraticLinearWedge: 12, BiquadraticQuadraticWedge: 18,
  QuadraticHexahedron: 20, BiquadraticQuadraticHexahedron: 24, TriquadraticHexahedron: 27,
  LagrangeCurve: 5, LagrangeTriangle: 10, LagrangeQuadrilateral: 16, LagrangePyramid: 5,
  LagrangeTetrahedron: 20, LagrangeHexahedron: 64, LagrangeWedge: 40,
  BezierCurve: 4, BezierTriangle: 10, BezierQuadrilateral: 16, BezierPyramid: 5,
  BezierTetrahedron: 20, BezierHexahedron: 64, BezierWedge: 40,
};

function colorOf(name: Name): string {
  if (name.startsWith('Lagrange')) return '#f2b06b';
  if (name.startsWith('Bezier')) return '#d9a0d8';
  return /quadratic|cubic/i.test(name) ? '#7fcfb0' : '#86b6f2';
}

function meshOf(name: Name): UnstructuredGrid {
  const [type, given] = [CellType[name], POINTS[name]];
  const points =
    typeof given === 'number'
      ? new Cell({ type, points: new Float64Array(3 * given) }).parametricCoords
      : Float64Array.from(given);
  const isCurved = /quadratic|cubic|lagrange|bezier/i.test(name);
  for (let at = 0; at < points.length; at += 3) {
    let [x, y, z] = points.subarray(at, at + 3);
    if (name === 'CubicLine') x = (x + 1) / 2;
    if (name.endsWith('Pyramid')) {
      // In parametric coordinates, the whole top of the cube is the apex.
      [x, y, z] = [0.5 + (x - 0.5) * (1 - z), z, 0.5 - (y - 0.5) * (1 - z)];
    }
    if (isCurved) [x, y] = [x + 0.12 * Math.sin(Math.PI * y), y + 0.14 * Math.sin(Math.PI * x)];
    points.set([x, y, z], at);
  }
  const cells = new CellArray();
  if (name === 'Polyhedron') cells.appendPolyhedron(ELL_FACES);
  else cells.append(type, [...Array(points.length / 3).keys()]);
  const { center } = new UnstructuredGrid({ points, cells });
  return new UnstructuredGrid({ cells, points: points.map((x, i) => 0.95 * (x - center[i % 3])) });
}

export const SPECIMENS = (Object.keys(POINTS) as Name[]).map((name) => ({
  name,
  mesh: meshOf(name),
  color: colorOf(name),
}));
