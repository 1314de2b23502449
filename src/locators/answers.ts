/** What a cell locator's queries return. */
import type { CellPosition } from '../cells/position.ts';
import type { Vec3 } from '../data/bounds.ts';
import type { Dataset } from '../data/dataset.ts';
import type { Segment } from './queries/segment.ts';

/** A place in a cell. A value there is the sum of the values at `pointIds`, times `weights`. */
export interface CellPlace {
  readonly cellId: number;
  /** The piece of a polyline, a strip or a poly-vertex. 0 in other cells. */
  readonly subId: number;
  readonly point: Vec3;
  readonly parametricCoords: Vec3;
  readonly pointIds: readonly number[];
  readonly weights: readonly number[];
  /** To `point` from the position that was asked about, or from the segment's start. */
  readonly distance: number;
}

export interface LineHit extends CellPlace {
  /** The fraction of the way from the segment's start to its end. */
  readonly t: number;
}

export interface LineCrossing extends LineHit {
  /** Whether the segment goes into a solid here, or meets a surface on the side of its normal. */
  readonly entering: boolean;
}

export interface LineCrossings {
  /** In order from the start. A solid has one hit where it is entered, and one where it is left. */
  readonly hits: readonly LineCrossing[];
  /** Whether the start lies in a solid cell, or inside a closed surface. */
  readonly startsInside: boolean;
}

/** Queries read a pixel as a quad and a voxel as a hexahedron. This undoes that. */
function inOwnOrder(dataset: Dataset, list: ArrayLike<number>, size: number): number[] {
  const swaps = dataset.kind === 'image' || dataset.kind === 'rectilinear';
  return Array.from({ length: size }, (_, i) => list[swaps && i & 2 ? i ^ 1 : i]);
}

export function toCellPlace(
  dataset: Dataset,
  cellId: number,
  { ids, size }: { ids: Int32Array; size: number },
  { subId, point, parametricCoords: p, weights, squaredDistance }: CellPosition,
): CellPlace {
  return {
    cellId,
    subId,
    point: [point[0], point[1], point[2]],
    parametricCoords: [p[0], p[1], p[2]],
    pointIds: inOwnOrder(dataset, ids, size),
    weights: inOwnOrder(dataset, weights, size),
    distance: Math.sqrt(squaredDistance),
  };
}

export function toLineHit(dataset: Dataset, segment: Segment, cellId: number, t: number): LineHit {
  segment.place(cellId, t);
  const place = toCellPlace(dataset, cellId, segment.reader.buffer, segment.position);
  return { ...place, t, distance: t * Math.hypot(...segment.along) };
}
