import type { CellCursor } from '../data/cell-source.ts';
import { CellType, cellTypeInfo } from '../data/cell-type.ts';
import type { PolyhedronFaces } from '../data/cells.ts';
import { hullFaces } from './hull.ts';
import { simpleLoops } from './loops.ts';
import { orientFaces } from './orient-faces.ts';
import { cornerCountOf, faceLoopsOf, type Loop } from './topology.ts';

/** How a cell's corners are joined. */
export interface Shape {
  readonly dimension: number;
  /** Single corners, chains, flat polygons, or the faces of a solid, as the dimension says. */
  readonly parts: readonly Loop[];
}

/** The shape that all cells of a type have, if there is one. */
export function fixedShapeOf(type: number): Shape | undefined {
  const info = cellTypeInfo(type);
  if (!info) return undefined;
  const { dimension, linearType } = info;
  if (linearType === CellType.Vertex) return { dimension, parts: [[0]] };
  const parts = linearType === CellType.Line ? [[0, 1]] : faceLoopsOf(type);
  return parts && { dimension, parts };
}

/** The point id of each corner. A polyhedron's are those that its faces use. */
export function cornerIdsOf(cursor: CellCursor): number[] {
  const { type, ids, start, size, cell, source } = cursor;
  const faces = source.explicit?.faces;
  if (type === CellType.Polyhedron && faces) return [...new Set(facesOf(faces, cell).flat())];
  return Array.from(ids.subarray(start, start + cornerCountOf(type, size)));
}

/**
 * The shape of any cell, over the corners that `cornerIdsOf` gives. Corners with the same point id
 * count as the first of them, so a hexahedron that is collapsed to a wedge has a wedge's faces.
 */
export function shapeOf(cursor: CellCursor, ids: readonly number[], coords: Float64Array): Shape {
  const { type, cell, source } = cursor;
  const faces = type === CellType.Polyhedron ? source.explicit?.faces : undefined;
  return shapeOfCorners(type, ids, coords, faces ? facesOf(faces, cell) : []);
}

/** @param faces A polyhedron's faces, over point ids. */
export function shapeOfCorners(
  type: number,
  ids: readonly number[],
  coords: Float64Array,
  faces: readonly Loop[],
): Shape {
  const dimension = cellTypeInfo(type)?.dimension ?? 0;
  const corners = ids.map((_, corner) => corner);
  if (type === CellType.Empty) return { dimension, parts: [] };
  if (dimension === 0) return { dimension, parts: corners.map((corner) => [corner]) };
  if (dimension === 1) return { dimension, parts: [corners] };

  const cornerOfId = new Map(ids.map((id, corner) => [id, corner] as const).reverse());
  const clean = (faceIds: Loop): Loop[] =>
    simpleLoops(faceIds.map((id) => cornerOfId.get(id) as number));
  if (type === CellType.Polyhedron) {
    return { dimension, parts: orientFaces(faces.flatMap(clean), coords) };
  }
  if (type === CellType.ConvexPointSet) return { dimension, parts: hullFaces(coords, ids) };
  const loops =
    type === CellType.TriangleStrip ? stripLoops(ids.length) : (faceLoopsOf(type) ?? [corners]);
  return { dimension, parts: loops.flatMap((loop) => clean(loop.map((corner) => ids[corner]))) };
}

function stripLoops(size: number): Loop[] {
  return Array.from({ length: size - 2 }, (_, i) =>
    i % 2 === 0 ? [i, i + 1, i + 2] : [i + 1, i, i + 2],
  );
}

/** The point ids of each face of a polyhedron. */
export function facesOf(
  { cellOffsets, offsets, connectivity }: PolyhedronFaces,
  cell: number,
): Loop[] {
  const faces: Loop[] = [];
  for (let face = cellOffsets[cell]; face < cellOffsets[cell + 1]; face++) {
    faces.push(Array.from(connectivity.subarray(offsets[face], offsets[face + 1])));
  }
  return faces;
}
