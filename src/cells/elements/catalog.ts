import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import { curvedElement } from '../curved/elements.ts';
import { CURVED_TYPES } from '../curved/scheme.ts';
import type { Element } from './element.ts';
import { POLYGON, POLYHEDRON } from './free.ts';
import * as linear from './linear.ts';
import { rowOf } from './pieces.ts';

/** The element of each cell type. A type that is missing here is treated by its corners alone. */
const ELEMENTS: Record<number, Element> = {
  [CellType.Empty]: rowOf(linear.VERTEX),
  [CellType.Vertex]: linear.VERTEX,
  [CellType.PolyVertex]: rowOf(linear.VERTEX),
  [CellType.Line]: linear.LINE,
  [CellType.PolyLine]: rowOf(linear.LINE),
  [CellType.Triangle]: linear.TRIANGLE,
  [CellType.TriangleStrip]: rowOf(linear.TRIANGLE),
  [CellType.Polygon]: POLYGON,
  [CellType.Pixel]: linear.PIXEL,
  [CellType.Quad]: linear.QUAD,
  [CellType.Tetra]: linear.TETRA,
  [CellType.Voxel]: linear.VOXEL,
  [CellType.Hexahedron]: linear.HEXAHEDRON,
  [CellType.Wedge]: linear.WEDGE,
  [CellType.Pyramid]: linear.PYRAMID,
  [CellType.PentagonalPrism]: linear.PENTAGONAL_PRISM,
  [CellType.HexagonalPrism]: linear.HEXAGONAL_PRISM,
  [CellType.ConvexPointSet]: POLYHEDRON,
  [CellType.Polyhedron]: POLYHEDRON,
};

for (const type of CURVED_TYPES) ELEMENTS[type] = curvedElement(type, elementOf(type));

/** Whether a type's element uses all its points, and not only its corners. */
export function hasOwnElement(type: number): boolean {
  return ELEMENTS[type] !== undefined;
}

export function elementOf(type: number): Element {
  return ELEMENTS[type] ?? ELEMENTS[cellTypeInfo(type)?.linearType ?? CellType.Empty];
}
