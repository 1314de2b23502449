import type { Shape } from '../shape.ts';
import type { Loop } from '../topology.ts';
import type { CutPoints } from './cut-points.ts';
import { cutShape, type ShapeCut } from './cut-shape.ts';

export interface CutMode {
  /** The cells on the kept side, or only the level between the sides, as triangles or polygons. */
  readonly output: 'cells' | 'triangles' | 'polygons';
  /** The level faces away from the kept side. Keeping both only splits the cells. */
  readonly keep: 'above' | 'below' | 'both';
}

/**
 * One entry of a case table, in flat lists for a hot loop. Its cells refer to slots: first the
 * `corners`, then the `edges`, then the `centers`.
 */
export interface CutCase {
  /** The corners that the output keeps. None for a level, where a corner is an edge to itself. */
  readonly corners: Int32Array;
  /** Pairs of corners, each with a new point between them. */
  readonly edges: Int32Array;
  /** For each new point inside the cell, the slots that it is the mean of. */
  readonly centers: readonly Loop[];
  readonly centerIdCount: number;
  readonly types: Int32Array;
  readonly sizes: Int32Array;
  readonly connectivity: Int32Array;
  /** For each cell, its faces if it is a polyhedron. */
  readonly faces: readonly (readonly Loop[])[];
  readonly faceCount: number;
  readonly faceIdCount: number;
}

export function deriveCase(shape: Shape, points: CutPoints, mode: CutMode): CutCase {
  const { pieces, centers } = cutSides(shape, points, mode);
  const used = [...new Set(pieces.flatMap((piece) => piece.points))].filter((point) => point >= 0);
  const isKept = (point: number): boolean => mode.output === 'cells' && points.isCorner(point);
  const corners = used.filter(isKept);
  const crossings = used.filter((point) => !isKept(point));
  const order = [...corners, ...crossings, ...centers.map((_, index) => ~index)];
  const slots = new Map(order.map((point, slot) => [point, slot]));
  const toSlots = (loop: Loop): Loop => loop.map((point) => slots.get(point) as number);
  const faces = pieces.map((piece) => (piece.faces ?? []).map(toSlots));
  return {
    corners: Int32Array.from(corners),
    edges: Int32Array.from(crossings.flatMap((point) => points.ends(point))),
    centers: centers.map(toSlots),
    centerIdCount: centers.flat().length,
    types: Int32Array.from(pieces, ({ type }) => type),
    sizes: Int32Array.from(pieces, (piece) => piece.points.length),
    connectivity: Int32Array.from(pieces.flatMap((piece) => toSlots(piece.points))),
    faces,
    faceCount: faces.flat().length,
    faceIdCount: faces.flat(2).length,
  };
}

function cutSides(shape: Shape, points: CutPoints, { output, keep }: CutMode): ShapeCut {
  const first = cutShape(shape, points, { output, keepBelow: keep === 'below' });
  if (keep !== 'both') return first;
  const second = cutShape(shape, points, { output, keepBelow: true });
  const renumber = (point: number): number => (point < 0 ? point - first.centers.length : point);
  const pieces = second.pieces.map((piece) => ({ ...piece, points: piece.points.map(renumber) }));
  return { pieces: [...first.pieces, ...pieces], centers: [...first.centers, ...second.centers] };
}
