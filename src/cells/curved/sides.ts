/** The edges and faces of a curved cell, as curved cells over its nodes. */
import { CellType } from '../../data/cell-type.ts';
import { edgeLoopsOf, faceLoopsOf, type Loop } from '../topology.ts';
import type { Degrees, Node } from './node-order.ts';
import { perScheme, type Scheme, schemeOf } from './scheme.ts';

/** A node's weight for each corner, were the cell linear. It names the node in any side too. */
export function cornerWeights(shape: number, [r, s, t]: Node): number[] {
  const square = [(1 - r) * (1 - s), r * (1 - s), r * s, (1 - r) * s];
  const swept = (base: number[]): number[] => [1 - t, t].flatMap((by) => base.map((w) => w * by));
  switch (shape) {
    case CellType.Line:
      return [1 - r, r];
    case CellType.Triangle:
      return [1 - r - s, r, s];
    case CellType.Quad:
      return square;
    case CellType.Tetra:
      return [1 - r - s - t, r, s, t];
    case CellType.Wedge:
      return swept([1 - r - s, r, s]);
    case CellType.Pyramid:
      return [...swept(square).slice(0, 4), t];
    default:
      return swept(square);
  }
}

const PRECISION = 2 ** 30;
const round = (weight: number): number => Math.round(weight * PRECISION);

const weightsOf = perScheme(({ shape, nodes }) => nodes.map((node) => cornerWeights(shape, node)));

/** The nodes that lie between some corners, by their rounded weights for those corners. */
function nodesOn(scheme: Scheme, corners: Loop): Map<string, number> {
  const found = new Map<string, number>();
  for (const [node, weights] of weightsOf(scheme).entries()) {
    if (weights.some((weight, i) => round(weight) !== 0 && !corners.includes(i))) continue;
    found.set(`${corners.map((corner) => round(weights[corner]))}`, node);
  }
  return found;
}

const { LagrangeCurve, LagrangeTriangle, LagrangeQuadrilateral } = CellType;

/** The type of a side of a cell of fixed size, by its numbers of corners and of points. */
const FIXED_SIDES: Readonly<Record<string, number>> = {
  '2 3': CellType.QuadraticEdge,
  '3 6': CellType.QuadraticTriangle,
  '3 7': CellType.BiquadraticTriangle,
  '4 6': CellType.QuadraticLinearQuad,
  '4 8': CellType.QuadraticQuad,
  '4 9': CellType.BiquadraticQuad,
};

/** Places among the cell's points, in the order of the side's own type. */
function sideOf(scheme: Scheme, corners: Loop): Loop {
  const nodes = nodesOn(scheme, corners);
  const along = (from: number): number => nodesOn(scheme, corners.slice(from, from + 2)).size - 1;
  const degrees: Degrees = [along(0), corners.length > 2 ? along(1) : 0, 0];
  const type =
    scheme.type < LagrangeCurve
      ? FIXED_SIDES[`${corners.length} ${nodes.size}`]
      : [LagrangeCurve, LagrangeTriangle, LagrangeQuadrilateral][corners.length - 2];
  if (type === undefined) return corners;
  if (type === CellType.QuadraticLinearQuad && degrees[0] === 1) {
    return sideOf(scheme, [corners[3], ...corners.slice(0, 3)]);
  }
  const own = weightsOf(schemeOf(type, nodes.size, degrees));
  return own.map((weights) => nodes.get(`${weights.map(round)}`) as number);
}

export const curvedEdgesOf = perScheme((scheme): readonly Loop[] =>
  (edgeLoopsOf(scheme.type) ?? []).map((edge) => sideOf(scheme, edge)),
);

/** A solid's outward faces, or a flat cell itself. */
export const curvedFacesOf = perScheme((scheme): readonly Loop[] =>
  (faceLoopsOf(scheme.type) ?? []).map((face) => sideOf(scheme, face)),
);
