/**
 * The order in which a cell's points make the same cell with the other handedness. A reflection of
 * the cell's parametric space takes each node to another, and the two change places. Boxes reflect
 * along r and prisms along t, which leaves the degree along each axis as it was.
 */
import { latticeNodes, latticeSize, simplexAxesOf } from '../../cells/curved/node-order.ts';
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import { CellwrightError } from '../../errors.ts';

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
  const dimension = cellTypeInfo(shape)?.dimension;
  const candidates = range(size).map((degree) => [degree + 1, degree + 1, degree + 1]);
  for (const [r, s, t] of given ? [given, ...candidates] : candidates) {
    const degrees = [r, s, dimension === 3 ? t : 0] as const;
    if (Math.min(r, s) < 1 || latticeSize(shape, degrees) !== size) continue;
    return partners(latticeNodes(shape, degrees), ([i, j, k]) => {
      if (shape === CellType.Wedge) return [i, j, t - k];
      return [simplexAxesOf(shape) > 0 ? r - i - j - k : r - i, j, k];
    });
  }
  return undefined;
}
