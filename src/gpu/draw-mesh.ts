import type { Triangulate } from '../cells/triangulate-polygon.ts';
import { type Bounds, centerOfBounds, EMPTY_BOUNDS, type Vec3 } from '../data/bounds.ts';
import { type Dataset, pointSourceOf } from '../data/dataset.ts';
import { type PointSource, readPoint } from '../data/point-source.ts';
import { CellwrightError } from '../errors.ts';
import { applyPointNormals, gatherTextureCoords } from './point-roles.ts';
import { BLOCK_SIZE } from './primitives.ts';
import { type ShadedTriangles, shadeTriangles } from './shade-triangles.ts';
import { smoothPolygons } from './smooth-polygons.ts';
import { spatialOrder } from './spatial-order.ts';
import { growBox, type Pieces, type Skin, splitSkin } from './split-skin.ts';

/** Triangles, line segments or points, with no corner shared. */
export interface Primitives {
  readonly cornersEach: number;
  /** For each corner, x, y and z from the mesh's centre. */
  readonly positions: Float32Array;
  /** For each corner, its point in the dataset. */
  readonly pointIds: Int32Array;
  /** For each primitive, its cell in the dataset. */
  readonly cellIds: Int32Array;
  /** The mesh's block that holds the first `BLOCK_SIZE` of these. The others follow it. */
  readonly firstBlock: number;
}

/** A dataset's boundary, ready for the GPU. It is plain data that can move between threads. */
export interface DrawMesh {
  /** The box around what is drawn, in the dataset's coordinates. */
  readonly bounds: Bounds;
  readonly center: Vec3;
  readonly blockCount: number;
  /** Six numbers for each block, like `bounds`. */
  readonly blockBounds: Float64Array;
  readonly triangles: Primitives & ShadedTriangles;
  readonly lines: Primitives;
  readonly points: Primitives;
  /** Two for each corner of a triangle, if the dataset has them. */
  readonly textureCoords?: Float32Array;
  /** Four for each corner of a triangle, if cells are in many pieces: see `outlineCells`. */
  readonly outlines?: Int16Array;
  /** Whether the dataset has cells with nodes beyond their corners. */
  readonly isCurved?: boolean;
  /** If given, the primitives are one glyph's, and are drawn once for each of these. */
  readonly glyphs?: {
    /** Sixteen numbers each: from the primitives' positions to offsets from `center`. */
    readonly matrices: Float32Array;
    /** For each glyph, its point in the dataset. */
    readonly pointIds: Int32Array;
  };
}

type Ids = Pick<Primitives, 'pointIds' | 'cellIds'>;

/**
 * Primitives with a non-finite corner are left out.
 *
 * @param origin A centre for meshes that must round their shared points alike. Default: its own.
 */
export function buildDrawMesh(
  dataset: Dataset,
  skin: Skin,
  triangulate: Triangulate,
  origin?: Vec3,
): DrawMesh {
  const source = pointSourceOf(dataset);
  const { vertices, segments, polygons, box } = splitSkin(skin, source);
  checkDrawable(3 * (polygons.pointIds.length - 2 * polygons.cellIds.length), 3, 'triangles');
  checkDrawable(segments.pointIds.length, 2, 'line segments');
  checkDrawable(vertices.pointIds.length, 1, 'points');
  const bounds: Bounds = [box[0], box[1], box[2], box[3], box[4], box[5]];
  const center = origin ?? centerOfBounds(bounds);
  const orderOf = (pieces: Pieces): Int32Array => spatialOrder(pieces, source, bounds);

  const smoothing = smoothPolygons(polygons, source, dataset.wholeCellIds);
  const triangles = shadeTriangles(polygons, orderOf(polygons), source, smoothing, triangulate);
  applyPointNormals(dataset, triangles);
  const lines = reorder(segments, orderOf(segments), 2);
  const points = reorder(vertices, orderOf(vertices), 1);

  const firstLineBlock = blocksIn(triangles);
  const firstPointBlock = firstLineBlock + blocksIn(lines);
  const blockCount = firstPointBlock + blocksIn(points);
  const blockBounds = Float64Array.from({ length: 6 * blockCount }, (_, i) => EMPTY_BOUNDS[i % 6]);
  const place = <T extends Ids>(
    ids: T,
    cornersEach: number,
    firstBlock: number,
  ): T & Primitives => {
    const boxes = blockBounds.subarray(6 * firstBlock);
    const positions = placeCorners(ids.pointIds, cornersEach, source, center, boxes);
    return { ...ids, cornersEach, positions, firstBlock };
  };
  return {
    bounds,
    center,
    blockCount,
    blockBounds,
    triangles: place(triangles, 3, 0),
    lines: place(lines, 2, firstLineBlock),
    points: place(points, 1, firstPointBlock),
    textureCoords: gatherTextureCoords(dataset, triangles.pointIds),
  };
}

/** Their positions fill a gibibyte. WebGL may refuse a larger buffer, and then draws nothing. */
const MOST_CORNERS = Math.floor(2 ** 30 / 12);

export function checkDrawable(corners: number, cornersEach: number, noun: string): void {
  if (corners <= MOST_CORNERS) return;
  const [count, most] = [corners, MOST_CORNERS].map((n) => Math.floor(n / cornersEach));
  throw new CellwrightError(
    'too-large',
    `A mesh of ${count} ${noun} is past the ${most} that can be drawn; decimate it, or split it into blocks`,
  );
}

function blocksIn({ cellIds }: Ids): number {
  return Math.ceil(cellIds.length / BLOCK_SIZE);
}

function reorder(pieces: Pieces, order: Int32Array, size: number): Ids {
  const pointIds = new Int32Array(size * order.length);
  const cellIds = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) {
    cellIds[i] = pieces.cellIds[order[i]];
    for (let k = 0; k < size; k++) pointIds[size * i + k] = pieces.pointIds[size * order[i] + k];
  }
  return { pointIds, cellIds };
}

/** Returns the corners' positions, and grows the box of each block around its own. */
function placeCorners(
  pointIds: Int32Array,
  cornersEach: number,
  source: PointSource,
  [x, y, z]: Vec3,
  boxes: Float64Array,
): Float32Array {
  const positions = new Float32Array(3 * pointIds.length);
  const point = new Float64Array(3);
  for (let block = 0, corner = 0; corner < pointIds.length; block++) {
    const end = Math.min(corner + cornersEach * BLOCK_SIZE, pointIds.length);
    for (; corner < end; corner++) {
      readPoint(source, pointIds[corner], point, 0);
      growBox(boxes, 6 * block, point, 0);
      positions[3 * corner] = point[0] - x;
      positions[3 * corner + 1] = point[1] - y;
      positions[3 * corner + 2] = point[2] - z;
    }
  }
  return positions;
}
