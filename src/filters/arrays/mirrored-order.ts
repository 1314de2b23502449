/**
 * The order in which a cell's points make the same cell with the other handedness. A reflection of
 * the cell's parametric space takes each node to another, and the two change places. Boxes reflect
 * along r and prisms along t, which leaves the degree along each axis as it was.
 */
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import { CellwrightError } from '../../errors.ts';

/** A node's place on an integer lattice: barycentric in a simplex, and i, j, k in a box. */
type Node = readonly number[];

/** Where each corner goes, and then the corners that each further node lies between. */
const FIXED: Readonly<Record<number, readonly [corners: string, further?: string]>> = {
  [CellType.Triangle]: ['102', '01 12 20 012'],
  [CellType.Pixel]: ['1032'],
  [CellType.Quad]: ['1032', '01 12 23 30 0123'],
  [CellType.QuadraticLinearQuad]: ['1032', '01 23'],
  [CellType.Tetra]: ['1023', '01 12 20 03 13 23 012 013 123 023 0123'],
  [CellType.Voxel]: ['10325476'],
  [CellType.Hexahedron]: [
    '10325476',
    '01 12 23 30 45 56 67 74 04 15 26 37 0347 1256 0145 2367 0123 4567 01234567',
  ],
  [CellType.Wedge]: ['345012', '01 12 20 34 45 53 03 14 25 0134 1245 0235'],
  [CellType.LagrangeWedge]: ['345012', '01 12 20 34 45 53 03 14 25 012 345 0134 1245 0235 012345'],
  [CellType.Pyramid]: ['10324', '01 12 23 30 04 14 24 34 0123 014 124 234 034 01234'],
};

const range = (length: number): number[] =>
  Array.from({ length: Math.max(length, 0) }, (_, i) => i);
const inner = (degree: number): number[] => range(degree - 1).map((i) => i + 1);

/** @param degrees Along r, s and t, for a Lagrange or Bézier cell. Default: all the same. */
export function mirroredOrder(type: number, size: number, degrees?: readonly number[]): number[] {
  const info = cellTypeInfo(type);
  const points = range(size);
  if (!info || info.dimension < 2) return points;
  switch (type) {
    case CellType.Polyhedron:
    case CellType.ConvexPointSet:
      return points;
    case CellType.Polygon:
      return points.reverse();
    case CellType.TriangleStrip:
      // Backwards, an even strip faces the same way; a triangle of no area shifts it by one.
      return size % 2 === 1 || size === 0 ? points.reverse() : [0, ...points];
    case CellType.PentagonalPrism:
    case CellType.HexagonalPrism:
      return points.map((point) => (point + size / 2) % size);
    case CellType.QuadraticPolygon: {
      const corners = size >> 1;
      return points.map((p) => (p < corners ? (corners - p) % corners : size - 1 + corners - p));
    }
  }
  if (type < CellType.LagrangeCurve) return fixedOrder(FIXED[type] ?? FIXED[info.linearType], size);
  const order = arbitraryOrder(info.linearType, size, degrees);
  if (order) return order;
  throw new CellwrightError(
    'unsupported',
    `A ${info.name} of ${size} points cannot be mirrored: its degree is unknown`,
  );
}

function partners<T>(nodes: readonly T[], reflect: (node: T) => T): number[] {
  const indices = new Map(nodes.map((node, index) => [String(node), index]));
  return nodes.map((node) => indices.get(String(reflect(node))) ?? -1);
}

function fixedOrder([corners, further = '']: (typeof FIXED)[number], size: number): number[] {
  const words = [...range(corners.length).map(String), ...further.split(' ')].slice(0, size);
  const nodes = words.map((word) => [...word].sort());
  return partners(nodes, (node) => node.map((corner) => corners[Number(corner)]).sort());
}

function arbitraryOrder(
  shape: number,
  size: number,
  given: readonly number[] | undefined,
): number[] | undefined {
  // These have nodes in the middles of their faces that the lattice lacks.
  if (shape === CellType.Wedge && size === 21)
    return fixedOrder(FIXED[CellType.LagrangeWedge], size);
  if ((shape === CellType.Triangle && size === 7) || (shape === CellType.Tetra && size === 15)) {
    return fixedOrder(FIXED[shape], size);
  }
  if (shape === CellType.Pyramid)
    return [5, 13, 14].includes(size) ? fixedOrder(FIXED[shape], size) : undefined;
  const candidates = range(size).map((degree) => [degree + 1, degree + 1, degree + 1]);
  for (const [r, s, t] of given ? [given, ...candidates] : candidates) {
    if (Math.min(r, s) < 1 || nodeCount(shape, r, s, t) !== size) continue;
    if (shape === CellType.Wedge)
      return partners(wedgeNodes(r, t), ([column, k]) => [column, t - k]);
    if (shape === CellType.Quad || shape === CellType.Hexahedron) {
      const nodes = shape === CellType.Quad ? quadNodes(r, s) : hexahedronNodes(r, s, t);
      return partners(nodes, ([i, ...rest]) => [r - i, ...rest]);
    }
    const nodes = simplexNodes(shape === CellType.Triangle ? 3 : 4, r);
    return partners(nodes, ([a, b, ...rest]) => [b, a, ...rest]);
  }
  return undefined;
}

function nodeCount(shape: number, r: number, s: number, t: number): number {
  if (shape === CellType.Quad) return (r + 1) * (s + 1);
  if (shape === CellType.Hexahedron) return (r + 1) * (s + 1) * (t + 1);
  const triangle = ((r + 1) * (r + 2)) / 2;
  if (shape === CellType.Triangle) return triangle;
  return shape === CellType.Wedge ? triangle * (t + 1) : (triangle * (r + 3)) / 3;
}

const SIMPLEX_EDGES = [
  [0, 1],
  [1, 2],
  [2, 0],
  [0, 3],
  [1, 3],
  [2, 3],
];
const TETRA_FACES = [
  [0, 1, 3],
  [2, 3, 1],
  [0, 3, 2],
  [0, 2, 1],
];

/** Corners, edges and faces, and then the simplex inside in the same way. */
function simplexNodes(corners: 3 | 4, degree: number): Node[] {
  const node = (among: number[], weights: Node): Node =>
    range(corners).map((corner) => weights[among.indexOf(corner)] ?? 0);
  if (degree <= 0) return degree === 0 ? [node([], [])] : [];
  const inside = (count: 3 | 4): Node[] =>
    simplexNodes(count, degree - count).map((n) => n.map((w) => w + 1));
  const edges = corners === 3 ? SIMPLEX_EDGES.slice(0, 3) : SIMPLEX_EDGES;
  return [
    ...range(corners).map((corner) => node([corner], [degree])),
    ...edges.flatMap((edge) => inner(degree).map((i) => node(edge, [degree - i, i]))),
    ...(corners === 4 ? TETRA_FACES : []).flatMap((face) => inside(3).map((n) => node(face, n))),
    ...inside(corners),
  ];
}

/** Every i, j, k from three lists, fastest along i. */
function block(is: number[], js: number[], ks: number[]): Node[] {
  return ks.flatMap((k) => js.flatMap((j) => is.map((i) => [i, j, k])));
}

function layerCorners(r: number, s: number, k: number): Node[] {
  return [...block([0, r], [0], [k]), ...block([r, 0], [s], [k])];
}

function layerEdges(r: number, s: number, k: number): Node[] {
  const [is, js] = [inner(r), inner(s)];
  return [
    block(is, [0], [k]),
    block([r], js, [k]),
    block(is, [s], [k]),
    block([0], js, [k]),
  ].flat();
}

function quadNodes(r: number, s: number): Node[] {
  return [...layerCorners(r, s, 0), ...layerEdges(r, s, 0), ...block(inner(r), inner(s), [0])];
}

function hexahedronNodes(r: number, s: number, t: number): Node[] {
  const [is, js, ks] = [inner(r), inner(s), inner(t)];
  return [
    ...[0, t].flatMap((k) => layerCorners(r, s, k)),
    ...[0, t].flatMap((k) => layerEdges(r, s, k)),
    ...layerCorners(r, s, 0).flatMap(([i, j]) => block([i], [j], ks)),
    ...[0, r].flatMap((i) => block([i], js, ks)),
    ...[0, s].flatMap((j) => block(is, [j], ks)),
    ...block(is, js, [0, t]),
    ...block(is, js, ks),
  ];
}

/** Each node as the node of the base that it stands over, and its layer. */
function wedgeNodes(r: number, t: number): Node[] {
  const over = (columns: number[], ks: number[]): Node[] =>
    ks.flatMap((k) => columns.map((column) => [column, k]));
  const base = range(nodeCount(CellType.Triangle, r, r, 0));
  const [corners, rim, face] = [base.slice(0, 3), base.slice(3, 3 * r), base.slice(3 * r)];
  const edges = corners.map((edge) => rim.slice(edge * (r - 1), (edge + 1) * (r - 1)));
  return [
    ...over(corners, [0, t]),
    ...over(rim, [0, t]),
    ...corners.flatMap((corner) => over([corner], inner(t))),
    ...over(face, [0, t]),
    ...edges.flatMap((edge) => over(edge, inner(t))),
    ...over(face, inner(t)),
  ];
}
