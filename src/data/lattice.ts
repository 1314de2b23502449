import { CellwrightError } from '../errors.ts';
import type { Vec3 } from './bounds.ts';
import { CellType } from './cell-type.ts';

/** The first and last point index along each axis, both included. */
export type Extent = readonly [
  iMin: number,
  iMax: number,
  jMin: number,
  jMax: number,
  kMin: number,
  kMax: number,
];

/** The implicit topology of a structured grid. Ids grow fastest along i, then j, then k. */
export interface Lattice {
  /** Points along each axis. */
  readonly dimensions: Vec3;
  /** Cells along each axis; 1 along a flat axis. */
  readonly cellDimensions: Vec3;
  readonly pointCount: number;
  readonly cellCount: number;
  /** The type of every cell. */
  readonly cellType: CellType;
  /** What to add to a cell's first point id for each of its points. */
  readonly cornerOffsets: readonly number[];
}

const ALIGNED_TYPES = [CellType.Vertex, CellType.Line, CellType.Pixel, CellType.Voxel] as const;
const GENERAL_TYPES = [CellType.Vertex, CellType.Line, CellType.Quad, CellType.Hexahedron] as const;

/** @param aligned Whether cells are pixels and voxels, or else quads and hexahedra. */
export function createLattice(dimensions: Vec3, aligned: boolean): Lattice {
  const [nx, ny, nz] = dimensions;
  const strides = [1, nx, nx * ny].filter((_, axis) => dimensions[axis] > 1);
  const cornerOffsets = Array.from({ length: 2 ** strides.length }, (_, corner) => {
    // A quad goes round its corners, which swaps the last two of each layer of a pixel.
    const bits = aligned || (corner & 2) === 0 ? corner : corner ^ 1;
    return strides.reduce((offset, stride, bit) => offset + ((bits >> bit) & 1) * stride, 0);
  });
  const along = (points: number): number => (points > 1 ? points - 1 : points);
  return {
    dimensions,
    cellDimensions: [along(nx), along(ny), along(nz)],
    pointCount: nx * ny * nz,
    cellCount: along(nx) * along(ny) * along(nz),
    cellType: (aligned ? ALIGNED_TYPES : GENERAL_TYPES)[strides.length],
    cornerOffsets,
  };
}

export function firstPointOfCell({ dimensions, cellDimensions }: Lattice, cell: number): number {
  const row = (cell / cellDimensions[0]) | 0;
  const layer = (row / cellDimensions[1]) | 0;
  const i = cell - row * cellDimensions[0];
  const j = row - layer * cellDimensions[1];
  return i + dimensions[0] * (j + dimensions[1] * layer);
}

export function dimensionsOfExtent(extent: Extent): Vec3 {
  const along = (axis: number): number => Math.max(extent[2 * axis + 1] - extent[2 * axis] + 1, 0);
  return [along(0), along(1), along(2)];
}

/** The extent that a grid was given, directly or as dimensions that count from zero. */
export function toExtent({ extent, dimensions }: { extent?: Extent; dimensions?: Vec3 }): Extent {
  if (extent?.length === 6 && extent.every(Number.isInteger)) return [...extent];
  if (
    !extent &&
    dimensions?.length === 3 &&
    dimensions.every((n) => Number.isInteger(n) && n >= 0)
  ) {
    return [0, dimensions[0] - 1, 0, dimensions[1] - 1, 0, dimensions[2] - 1];
  }
  throw new CellwrightError(
    'bad-data',
    `A grid needs three whole dimensions or an extent of six integers, not ${extent ?? dimensions}`,
  );
}
