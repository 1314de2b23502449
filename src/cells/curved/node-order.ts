/** VTK's order of the nodes of a Lagrange cell: corners, then edges, faces and the inside. */
import { CellType } from '../../data/cell-type.ts';
import { edgeLoopsOf, type Loop } from '../topology.ts';

/** A node's steps along r, s and t. */
export type Node = readonly number[];

/** The degree along r, s and t, which is 0 along an axis that the cell lacks. */
export type Degrees = readonly [number, number, number];

const inner = (degree: number): number[] => Array.from({ length: degree - 1 }, (_, i) => i + 1);

/** Every node from three lists of steps, fastest along r. */
function block(is: Loop, js: Loop, ks: Loop): Node[] {
  return ks.flatMap((k) => js.flatMap((j) => is.map((i) => [i, j, k])));
}

/** The corners from which a tetrahedron numbers the nodes within each face. */
const TETRA_FACES = [
  [0, 1, 3],
  [2, 3, 1],
  [0, 3, 2],
  [0, 2, 1],
];

/** Barycentric steps. The nodes within a face or a solid make a smaller simplex, ordered alike. */
function simplexNodes(corners: 3 | 4, degree: number): Node[] {
  const all = [0, 1, 2, 3].slice(0, corners);
  const node = (among: Loop, steps: Node): Node => all.map((i) => steps[among.indexOf(i)] ?? 0);
  if (degree <= 0) return degree === 0 ? [node([], [])] : [];
  const within = (count: 3 | 4): Node[] =>
    simplexNodes(count, degree - count).map((steps) => steps.map((step) => step + 1));
  const edges = edgeLoopsOf(corners === 3 ? CellType.Triangle : CellType.Tetra) ?? [];
  return [
    ...all.map((corner) => node([corner], [degree])),
    ...edges.flatMap((edge) => inner(degree).map((i) => node(edge, [degree - i, i]))),
    ...(corners === 4 ? TETRA_FACES : []).flatMap((face) => within(3).map((n) => node(face, n))),
    ...within(corners),
  ];
}

function squareCorners(r: number, s: number, k: number): Node[] {
  return [...block([0, r], [0], [k]), ...block([r, 0], [s], [k])];
}

function squareEdges(r: number, s: number, k: number): Node[] {
  const [is, js] = [inner(r), inner(s)];
  return [
    block(is, [0], [k]),
    block([r], js, [k]),
    block(is, [s], [k]),
    block([0], js, [k]),
  ].flat();
}

function hexahedronNodes([r, s, t]: Degrees): Node[] {
  const [is, js, ks] = [inner(r), inner(s), inner(t)];
  return [
    ...[0, t].flatMap((k) => squareCorners(r, s, k)),
    ...[0, t].flatMap((k) => squareEdges(r, s, k)),
    ...squareCorners(r, s, 0).flatMap(([i, j]) => block([i], [j], ks)),
    ...[0, r].flatMap((i) => block([i], js, ks)),
    ...[0, s].flatMap((j) => block(is, [j], ks)),
    ...block(is, js, [0, t]),
    ...block(is, js, ks),
  ];
}

/** Unlike a triangle, a wedge numbers the nodes within a layer row by row. */
function wedgeNodes([r, , t]: Degrees): Node[] {
  const over = (columns: Node[], ks: Loop): Node[] =>
    ks.flatMap((k) => columns.map(([i, j]) => [i, j, k]));
  const base = latticeNodes(CellType.Triangle, [r, r, 0]);
  const [corners, rim] = [base.slice(0, 3), base.slice(3, 3 * r)];
  const face = block(inner(r), inner(r), [0]).filter(([i, j]) => i + j < r);
  return [
    ...over(corners, [0, t]),
    ...over(rim, [0, t]),
    ...corners.flatMap((corner) => over([corner], inner(t))),
    ...over(face, [0, t]),
    ...[0, 1, 2].flatMap((side) => over(rim.slice(side * (r - 1), (side + 1) * (r - 1)), inner(t))),
    ...over(face, inner(t)),
  ];
}

/** @param shape The linear type of the cell's corners. */
export function latticeNodes(shape: number, degrees: Degrees): Node[] {
  const [r, s] = degrees;
  switch (shape) {
    case CellType.Line:
      return block([0, r, ...inner(r)], [0], [0]);
    case CellType.Quad:
      return [
        ...squareCorners(r, s, 0),
        ...squareEdges(r, s, 0),
        ...block(inner(r), inner(s), [0]),
      ];
    case CellType.Hexahedron:
      return hexahedronNodes(degrees);
    case CellType.Wedge:
      return wedgeNodes(degrees);
    default:
      return simplexNodes(shape === CellType.Tetra ? 4 : 3, r).map(([, i, j, k = 0]) => [i, j, k]);
  }
}

/** How many of a shape's first axes make a triangle or a tetrahedron, and so share a degree. */
export function simplexAxesOf(shape: number): number {
  if (shape === CellType.Tetra) return 3;
  return shape === CellType.Triangle || shape === CellType.Wedge ? 2 : 0;
}

export function latticeSize(shape: number, degrees: Degrees): number {
  const shared = simplexAxesOf(shape);
  let size = 1;
  for (const [axis, degree] of degrees.entries()) {
    size = axis < shared ? (size * (degrees[0] + axis + 1)) / (axis + 1) : size * (degree + 1);
  }
  return size;
}
