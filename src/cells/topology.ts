import { CellType, cellTypeInfo } from '../data/cell-type.ts';

/** Corners in order round a polygon. On a solid they wind anticlockwise, seen from outside. */
export type Loop = readonly number[];

/** A prism over a polygon of `n` corners, whose base winds towards its top. */
function prismFaces(n: number): Loop[] {
  const base = Array.from({ length: n }, (_, i) => i);
  return [
    base.map((i) => (n - i) % n),
    base.map((i) => n + i),
    ...base.map((i) => [i, (i + 1) % n, n + ((i + 1) % n), n + i]),
  ];
}

/** Loops written as one word each, with a digit for each corner. */
function loops(words: string): Loop[] {
  return words.split(' ').map((word) => Array.from(word, Number));
}

const FACES: Readonly<Record<number, readonly Loop[]>> = {
  [CellType.Triangle]: loops('012'),
  [CellType.Quad]: loops('0123'),
  [CellType.Pixel]: loops('0132'),
  [CellType.Tetra]: loops('013 123 203 021'),
  [CellType.Voxel]: loops('2046 1375 0154 3267 1023 4576'),
  [CellType.Hexahedron]: loops('0473 1265 0154 3762 0321 4567'),
  [CellType.Wedge]: loops('012 354 0341 1452 2530'),
  [CellType.Pyramid]: loops('0321 014 124 234 304'),
  [CellType.PentagonalPrism]: prismFaces(5),
  [CellType.HexagonalPrism]: prismFaces(6),
};

/** Whether a cell that is not inside out is the mirror image of its own parametric domain. */
export function isMirroredType(type: number): boolean {
  return type < CellType.LagrangeCurve && cellTypeInfo(type)?.linearType === CellType.Wedge;
}

const FACES_BY_TYPE = Array.from({ length: 256 }, (_, type): readonly Loop[] | undefined => {
  const shape = cellTypeInfo(type)?.linearType ?? CellType.Empty;
  return shape === CellType.Wedge && !isMirroredType(type) ? prismFaces(3) : FACES[shape];
});

/**
 * The faces of a solid in VTK's order, or the outline of a flat cell, over the cell's corners.
 * None for lines and vertices, or where the shape varies from cell to cell.
 */
export function faceLoopsOf(type: number): readonly Loop[] | undefined {
  return FACES_BY_TYPE[type];
}

function prismEdges(n: number): Loop[] {
  const base = Array.from({ length: n }, (_, i) => [i, (i + 1) % n]);
  return [...base, ...base.map(([a, b]) => [n + a, n + b]), ...base.map(([a]) => [a, n + a])];
}

const EDGES: Readonly<Record<number, readonly Loop[]>> = {
  [CellType.Triangle]: loops('01 12 20'),
  [CellType.Quad]: loops('01 12 23 30'),
  [CellType.Pixel]: loops('01 13 23 02'),
  [CellType.Tetra]: loops('01 12 20 03 13 23'),
  [CellType.Voxel]: loops('01 13 23 02 45 57 67 46 04 15 26 37'),
  [CellType.Hexahedron]: loops('01 12 32 03 45 56 76 47 04 15 37 26'),
  [CellType.Wedge]: prismEdges(3),
  [CellType.Pyramid]: loops('01 12 23 30 04 14 24 34'),
  [CellType.PentagonalPrism]: prismEdges(5),
  [CellType.HexagonalPrism]: prismEdges(6),
};

/** The two corners of each edge, in VTK's order, for the types that `faceLoopsOf` knows. */
export function edgeLoopsOf(type: number): readonly Loop[] | undefined {
  return EDGES[cellTypeInfo(type)?.linearType ?? CellType.Empty];
}

/** How many of a cell's first points are its corners. The rest belong to a higher order. */
export function cornerCountOf(type: number, size: number): number {
  if (type === CellType.QuadraticPolygon) return size >> 1;
  const linearType = cellTypeInfo(type)?.linearType ?? CellType.Empty;
  return cellTypeInfo(linearType)?.pointCount ?? size;
}
