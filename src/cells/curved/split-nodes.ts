/**
 * Simplices over all the nodes of a curved cell. The nodes of the regular cell of its shape have a
 * Delaunay subdivision into convex pieces, which is symmetric and so the same on a face from both
 * sides. Each piece is then pulled from its least point id, on which neighbours agree as well.
 */
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import { isMirroredType, type Loop } from '../topology.ts';
import { dot, type Numbers } from '../vectors.ts';
import { perScheme, type Scheme } from './scheme.ts';
import { cornerWeights } from './sides.ts';

type Vector = readonly number[];

const ROUNDING = 1e-9;
const HEIGHT = Math.sqrt(3) / 2;
const TRIANGLE = [0, 0, 0, 1, 0, 0, 0.5, HEIGHT, 0];
const SQUARE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
const prism = (base: number[]): number[] => [...base, ...base.map((x, i) => (i % 3 < 2 ? x : 1))];

/** The corners of each shape, with edges of unit length. */
const REGULAR: Readonly<Record<number, Vector>> = {
  [CellType.Line]: TRIANGLE,
  [CellType.Triangle]: TRIANGLE,
  [CellType.Quad]: SQUARE,
  [CellType.Tetra]: [...TRIANGLE, 0.5, HEIGHT / 3, Math.sqrt(2 / 3)],
  [CellType.Pyramid]: [...SQUARE, 0.5, 0.5, Math.SQRT1_2],
  [CellType.Wedge]: prism(TRIANGLE),
  [CellType.Hexahedron]: prism(SQUARE),
};

const plus = (a: Vector, b: Vector, by: number): Vector => a.map((x, k) => x + by * b[k]);
const between = (a: Vector, b: Vector): Vector => plus(b, a, -1);

/** The unit vector from the span of some points towards another, if that lies outside it. */
function awayFrom(span: readonly Vector[], towards: Vector): Vector | undefined {
  const axes: Vector[] = [];
  let last: Vector | undefined;
  for (const point of [...span.slice(1), towards]) {
    let rest = between(span[0], point);
    for (const axis of axes) rest = plus(rest, axis, -dot(rest, axis));
    const length = Math.hypot(...rest);
    last = length > ROUNDING ? rest.map((x) => x / length) : undefined;
    if (last) axes.push(last);
  }
  return last;
}

/** A convex piece and, in turn, the pieces that bound it. */
interface Polytope {
  readonly nodes: Loop;
  readonly facets: readonly Polytope[];
}

function subsets(items: Loop, count: number): Loop[] {
  if (count === 0) return [[]];
  return items.flatMap((item, i) =>
    subsets(items.slice(i + 1), count - 1).map((s) => [item, ...s]),
  );
}

function polytopeOf(points: readonly Vector[], nodes: Loop, dimension: number): Polytope {
  const facets: Polytope[] = [];
  for (const subset of dimension > 0 ? subsets(nodes, dimension) : []) {
    if (facets.some((facet) => subset.every((node) => facet.nodes.includes(node)))) continue;
    const span = subset.map((node) => points[node]);
    const inward = firstAway(span, nodes, points) as Vector;
    const heights = nodes.map((node) => dot(between(span[0], points[node]), inward));
    if (heights.some((height) => height < -ROUNDING)) continue;
    const on = nodes.filter((_, i) => heights[i] < ROUNDING);
    facets.push(polytopeOf(points, on, dimension - 1));
  }
  return { nodes, facets };
}

function firstAway(span: Vector[], among: Loop, points: readonly Vector[]): Vector | undefined {
  for (const node of among) {
    const away = awayFrom(span, points[node]);
    if (away) return away;
  }
  return undefined;
}

/** An empty sphere, and the nodes on it. */
interface Ball {
  readonly center: Vector;
  readonly nodes: Loop;
}

/** Pushes a sphere along a direction, held at a point, until it meets another node. */
function push(points: Vector[], from: Vector, held: Vector, along: Vector): Ball | undefined {
  const power = (point: Vector, center: Vector): number =>
    dot(between(held, point), plus(between(center, point), between(center, held), 1));
  let least = Infinity;
  for (const point of points) {
    const height = dot(between(held, point), along);
    if (height > ROUNDING) least = Math.min(least, power(point, from) / (2 * height));
  }
  if (least === Infinity) return undefined;
  const center = plus(from, along, least);
  return { center, nodes: [...points.keys()].filter((i) => power(points[i], center) < ROUNDING) };
}

const regularOf = perScheme(({ shape, nodes }): Vector[] =>
  nodes.map((node) => {
    const weights = cornerWeights(shape, node);
    return [0, 1, 2].map((k) => weights.reduce((x, w, i) => x + w * REGULAR[shape][3 * i + k], 0));
  }),
);

const piecesOf = perScheme((scheme): Polytope[] => {
  const points = regularOf(scheme);
  const dimension = cellTypeInfo(scheme.shape)?.dimension ?? 0;
  const pointsOf = (nodes: Loop): Vector[] => nodes.map((node) => points[node]);
  let first: Ball = { center: points[0], nodes: [0] };
  for (let step = 0; step < dimension; step++) {
    const along = firstAway(pointsOf(first.nodes), [...points.keys()], points);
    if (along) first = push(points, first.center, points[0], along) ?? first;
  }
  const balls = new Map([[`${first.nodes}`, first]]);
  const pieces: Polytope[] = [];
  for (const { center, nodes } of balls.values()) {
    const piece = polytopeOf(points, nodes, dimension);
    pieces.push(piece);
    for (const facet of piece.facets) {
      const span = pointsOf(facet.nodes);
      const outward = (firstAway(span, nodes, points) as Vector).map((x) => -x);
      const next = push(points, center, span[0], outward);
      if (next) balls.set(`${next.nodes}`, next);
    }
  }
  return pieces;
});

function pull({ nodes, facets }: Polytope, ids: Numbers): number[][] {
  const apex = nodes.reduce((least, node) => (ids[node] < ids[least] ? node : least));
  if (facets.length === 0) return [[apex]];
  const far = facets.filter((facet) => !facet.nodes.includes(apex));
  return far.flatMap((facet) => pull(facet, ids).map((simplex) => [apex, ...simplex]));
}

function determinant(points: readonly Vector[], [origin, ...others]: Loop): number {
  const [a, b = [0, 1, 0], c = [0, 0, 1]] = others.map((i) => between(points[origin], points[i]));
  return a.reduce((sum, x, k) => {
    const [i, j] = [(k + 1) % 3, (k + 2) % 3];
    return sum + x * (b[i] * c[j] - b[j] * c[i]);
  }, 0);
}

/** A flat list of simplices, which are inside out only where the cell is. */
export function splitNodes(scheme: Scheme, ids: Numbers): number[] {
  const points = regularOf(scheme);
  const sign = isMirroredType(scheme.type) ? -1 : 1;
  const simplices = piecesOf(scheme).flatMap((piece) => pull(piece, ids));
  return simplices.flatMap(([a, b, ...rest]) =>
    sign * determinant(points, [a, b, ...rest]) > 0 ? [a, b, ...rest] : [b, a, ...rest],
  );
}
