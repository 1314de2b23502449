import { CellType } from '../data/cell-type.ts';
import { edgeLoopsOf, faceLoopsOf, type Loop } from './topology.ts';
import { areaNormal, dot, type Numbers, subtract } from './vectors.ts';

/** The convex region that a cell's parametric coordinates range over. */
export interface Domain {
  readonly dimension: number;
  /** The r, s and t of each corner. */
  readonly corners: Float64Array;
  readonly center: Float64Array;
  readonly edges: readonly Loop[];
  /** The faces of a solid, or the outline of a flat domain. */
  readonly faces: readonly Loop[];
  /** The corners of each face of a solid, edge of a polygon or end of a line. */
  readonly sides: readonly Loop[];
  /** Four coefficients a side, of a height that is 0 on it and -1 at the farthest corner. */
  readonly planes: Float64Array;
}

function createDomain(type: number, dimension: number, points: readonly number[][]): Domain {
  const corners = Float64Array.from(points.flatMap(([r = 0, s = 0, t = 0]) => [r, s, t]));
  const center = new Float64Array(3);
  for (const [i, value] of corners.entries()) center[i % 3] += value / points.length;
  const edges = dimension === 1 ? [[0, 1]] : (edgeLoopsOf(type) ?? []);
  const faces = faceLoopsOf(type) ?? [];
  const sides = [[], [[0], [1]], edges, faces][dimension];
  const planes = Float64Array.from(sides.flatMap((side) => planeOf(side, corners)));
  return { dimension, corners, center, edges, faces, sides, planes };
}

function planeOf([a, b, c]: Loop, corners: Float64Array): number[] {
  const normal = Float64Array.of(1, 0, 0);
  if (c !== undefined) areaNormal(corners, a, b, c, normal);
  else if (b !== undefined) {
    subtract(corners, b, corners, a, normal);
    normal.set([-normal[1], normal[0], 0]);
  }
  const offset = dot(normal, corners.subarray(3 * a));
  let depth = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const height = dot(normal, corners.subarray(at)) - offset;
    if (Math.abs(height) > Math.abs(depth)) depth = height;
  }
  return [...normal, -offset].map((value) => -value / depth);
}

/** The height of a point over one side of a domain. */
export function heightOverSide({ planes }: Domain, side: number, p: Numbers): number {
  const at = 4 * side;
  return planes[at] * p[0] + planes[at + 1] * p[1] + planes[at + 2] * p[2] + planes[at + 3];
}

/** How far parametric coordinates lie outside a domain: 0 within it, and NaN for NaN. */
export function distanceFromDomain(domain: Domain, p: Numbers): number {
  let distance = 0;
  for (let side = 0; side < domain.sides.length; side++) {
    distance = Math.max(distance, heightOverSide(domain, side, p));
  }
  return distance;
}

function digits(words: string): number[][] {
  return words.split(' ').map((word) => Array.from(word, Number));
}

/** A prism over a regular polygon within the unit square, from the angle of its first corner. */
function prismCorners(count: number, firstAngle: number): number[][] {
  return Array.from({ length: 2 * count }, (_, i) => {
    const angle = firstAngle + (2 * Math.PI * (i % count)) / count;
    return [(1 + Math.cos(angle)) / 2, (1 + Math.sin(angle)) / 2, Math.floor(i / count)];
  });
}

/** VTK's parametric domains. A pyramid's is the cube, whose top maps to the apex. */
export const DOMAINS = {
  point: createDomain(CellType.Vertex, 0, [[]]),
  line: createDomain(CellType.Line, 1, digits('0 1')),
  centeredLine: createDomain(CellType.Line, 1, [[-1], [1]]),
  triangle: createDomain(CellType.Triangle, 2, digits('00 10 01')),
  square: createDomain(CellType.Quad, 2, digits('00 10 11 01')),
  pixel: createDomain(CellType.Pixel, 2, digits('00 10 01 11')),
  tetra: createDomain(CellType.Tetra, 3, digits('000 100 010 001')),
  cube: createDomain(CellType.Hexahedron, 3, digits('000 100 110 010 001 101 111 011')),
  voxel: createDomain(CellType.Voxel, 3, digits('000 100 010 110 001 101 011 111')),
  wedge: createDomain(CellType.Wedge, 3, digits('000 100 010 001 101 011')),
  pentagonalPrism: createDomain(CellType.PentagonalPrism, 3, prismCorners(5, 0.4 * Math.PI)),
  hexagonalPrism: createDomain(CellType.HexagonalPrism, 3, prismCorners(6, -Math.PI / 2)),
} as const;
