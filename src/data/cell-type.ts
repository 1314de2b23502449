/** VTK's cell type ids. */
export const CellType = {
  Empty: 0,
  Vertex: 1,
  PolyVertex: 2,
  Line: 3,
  PolyLine: 4,
  Triangle: 5,
  TriangleStrip: 6,
  Polygon: 7,
  Pixel: 8,
  Quad: 9,
  Tetra: 10,
  Voxel: 11,
  Hexahedron: 12,
  Wedge: 13,
  Pyramid: 14,
  PentagonalPrism: 15,
  HexagonalPrism: 16,
  QuadraticEdge: 21,
  QuadraticTriangle: 22,
  QuadraticQuad: 23,
  QuadraticTetra: 24,
  QuadraticHexahedron: 25,
  QuadraticWedge: 26,
  QuadraticPyramid: 27,
  BiquadraticQuad: 28,
  TriquadraticHexahedron: 29,
  QuadraticLinearQuad: 30,
  QuadraticLinearWedge: 31,
  BiquadraticQuadraticWedge: 32,
  BiquadraticQuadraticHexahedron: 33,
  BiquadraticTriangle: 34,
  CubicLine: 35,
  QuadraticPolygon: 36,
  TriquadraticPyramid: 37,
  ConvexPointSet: 41,
  Polyhedron: 42,
  LagrangeCurve: 68,
  LagrangeTriangle: 69,
  LagrangeQuadrilateral: 70,
  LagrangeTetrahedron: 71,
  LagrangeHexahedron: 72,
  LagrangeWedge: 73,
  LagrangePyramid: 74,
  BezierCurve: 75,
  BezierTriangle: 76,
  BezierQuadrilateral: 77,
  BezierTetrahedron: 78,
  BezierHexahedron: 79,
  BezierWedge: 80,
  BezierPyramid: 81,
} as const;

export type CellTypeName = keyof typeof CellType;
export type CellType = (typeof CellType)[CellTypeName];

export interface CellTypeInfo {
  readonly name: CellTypeName;
  readonly dimension: number;
  /** The number of points, or undefined where it varies from cell to cell. */
  readonly pointCount: number | undefined;
  /** The linear type that this type's corner points form. Corners always come first. */
  readonly linearType: CellType;
}

type Facts = readonly [dimension: number, pointCount?: number, linear?: CellTypeName];

const VARIES = undefined;

const FACTS: Readonly<Record<CellTypeName, Facts>> = {
  Empty: [0, VARIES],
  Vertex: [0, 1],
  PolyVertex: [0, VARIES],
  Line: [1, 2],
  PolyLine: [1, VARIES],
  Triangle: [2, 3],
  TriangleStrip: [2, VARIES],
  Polygon: [2, VARIES],
  Pixel: [2, 4],
  Quad: [2, 4],
  Tetra: [3, 4],
  Voxel: [3, 8],
  Hexahedron: [3, 8],
  Wedge: [3, 6],
  Pyramid: [3, 5],
  PentagonalPrism: [3, 10],
  HexagonalPrism: [3, 12],
  QuadraticEdge: [1, 3, 'Line'],
  QuadraticTriangle: [2, 6, 'Triangle'],
  QuadraticQuad: [2, 8, 'Quad'],
  QuadraticTetra: [3, 10, 'Tetra'],
  QuadraticHexahedron: [3, 20, 'Hexahedron'],
  QuadraticWedge: [3, 15, 'Wedge'],
  QuadraticPyramid: [3, 13, 'Pyramid'],
  BiquadraticQuad: [2, 9, 'Quad'],
  TriquadraticHexahedron: [3, 27, 'Hexahedron'],
  QuadraticLinearQuad: [2, 6, 'Quad'],
  QuadraticLinearWedge: [3, 12, 'Wedge'],
  BiquadraticQuadraticWedge: [3, 18, 'Wedge'],
  BiquadraticQuadraticHexahedron: [3, 24, 'Hexahedron'],
  BiquadraticTriangle: [2, 7, 'Triangle'],
  CubicLine: [1, 4, 'Line'],
  QuadraticPolygon: [2, VARIES, 'Polygon'],
  TriquadraticPyramid: [3, 19, 'Pyramid'],
  ConvexPointSet: [3, VARIES],
  Polyhedron: [3, VARIES],
  LagrangeCurve: [1, VARIES, 'Line'],
  LagrangeTriangle: [2, VARIES, 'Triangle'],
  LagrangeQuadrilateral: [2, VARIES, 'Quad'],
  LagrangeTetrahedron: [3, VARIES, 'Tetra'],
  LagrangeHexahedron: [3, VARIES, 'Hexahedron'],
  LagrangeWedge: [3, VARIES, 'Wedge'],
  LagrangePyramid: [3, VARIES, 'Pyramid'],
  BezierCurve: [1, VARIES, 'Line'],
  BezierTriangle: [2, VARIES, 'Triangle'],
  BezierQuadrilateral: [2, VARIES, 'Quad'],
  BezierTetrahedron: [3, VARIES, 'Tetra'],
  BezierHexahedron: [3, VARIES, 'Hexahedron'],
  BezierWedge: [3, VARIES, 'Wedge'],
  BezierPyramid: [3, VARIES, 'Pyramid'],
};

const INFO: (CellTypeInfo | undefined)[] = new Array(256).fill(undefined);
for (const name of Object.keys(CellType) as CellTypeName[]) {
  const [dimension, pointCount, linear = name] = FACTS[name];
  INFO[CellType[name]] = { name, dimension, pointCount, linearType: CellType[linear] };
}

/** Facts about a cell type id, or undefined for an id that VTK does not define. */
export function cellTypeInfo(type: number): CellTypeInfo | undefined {
  return INFO[type];
}

/** The plainest type for a cell of this dimension and size, such as a quad for four points. */
export function simplestCellType(dimension: 0 | 1 | 2, size: number): CellType {
  if (size === 0) return CellType.Empty;
  if (dimension === 0) return size === 1 ? CellType.Vertex : CellType.PolyVertex;
  if (dimension === 1) return size === 2 ? CellType.Line : CellType.PolyLine;
  if (size === 3) return CellType.Triangle;
  return size === 4 ? CellType.Quad : CellType.Polygon;
}
