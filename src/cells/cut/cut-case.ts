import type { Shape } from '../shape.ts';
import type { Loop } from '../topology.ts';
import type { CutPoints } from './cut-points.ts';
import { type CutMode, cutShape } from './cut-shape.ts';

/**
 * One entry of a case table, in flat lists for a hot loop. Its cells refer to slots: first the
 * `corners`, then the `edges`, then the `centers`.
 */
export interface CutCase {
  /** The corners that the output keeps. None for a level, where a corner is an edge to itself. */
  readonly corners: readonly number[];
  /** Pairs of corners, each with a new point between them. */
  readonly edges: readonly number[];
  /** For each new point inside the cell, the slots that it is the mean of. */
  readonly centers: readonly Loop[];
  readonly centerIdCount: number;
  readonly types: readonly number[];
  readonly sizes: readonly number[];
  readonly connectivity: readonly number[];
  /** For each cell, its faces if it is a polyhedron. */
  readonly faces: readonly (readonly Loop[])[];
  readonly faceCount: number;
  readonly faceIdCount: number;
}

export function deriveCase(shape: Shape, points: CutPoints, mode: CutMode): CutCase {
  const { pieces, centers } = cutShape(shape, points, mode);
  const used = [...new Set(pieces.flatMap((piece) => piece.points))].filter((point) => point >= 0);
  const isKept = (point: number): boolean => mode.output === 'cells' && points.isCorner(point);
  const corners = used.filter(isKept);
  const crossings = used.filter((point) => !isKept(point));
  const order = [...corners, ...crossings, ...centers.map((_, index) => ~index)];
  const slots = new Map(order.map((point, slot) => [point, slot]));
  const toSlots = (loop: Loop): Loop => loop.map((point) => slots.get(point) as number);
  const faces = pieces.map((piece) => (piece.faces ?? []).map(toSlots));
  return {
    corners,
    edges: crossings.flatMap((point) => points.ends(point)),
    centers: centers.map(toSlots),
    centerIdCount: centers.flat().length,
    types: pieces.map(({ type }) => type),
    sizes: pieces.map((piece) => piece.points.length),
    connectivity: pieces.flatMap((piece) => toSlots(piece.points)),
    faces,
    faceCount: faces.flat().length,
    faceIdCount: faces.flat(2).length,
  };
}
