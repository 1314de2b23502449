import type { CellBuffer } from '../cell-buffer.ts';
import type { Scheme } from '../curved/scheme.ts';
import type { Domain } from '../domain.ts';
import type { Loop } from '../topology.ts';
import type { Numbers } from '../vectors.ts';

/** Writes values for each point of a cell at parametric coordinates, in the piece `subId`. */
export type Basis = (cell: CellBuffer, p: Numbers, out: Float64Array, subId: number) => void;

/**
 * What sets one type of cell apart. A domain and shape functions are enough: every query is derived
 * from them. They may depend on the cell's `size` and `degrees`.
 */
export interface Element {
  readonly domain: Domain;
  /**
   * - `flat`: its boundary is the simplices between its corners.
   * - `ruled`: its edges are straight, but its faces may be warped.
   * - `curved`: only its shape functions say where it lies.
   * - `pieces`: a row of simplices that `subId` tells apart, each over the whole domain.
   * - `free`: a polygon or polyhedron within a box that spans the domain.
   */
  readonly form: 'flat' | 'ruled' | 'curved' | 'pieces' | 'free';
  /** The nodes and degrees of a curved cell. */
  scheme?(cell: CellBuffer): Scheme;
  /** One weight a point. */
  readonly shapeFunctions: Basis;
  /** Three values a point: the derivatives of its weight by r, s and t. */
  readonly shapeDerivatives: Basis;
  /** The r, s and t of each point. Default: the domain's corners. */
  parametricCoords?(cell: CellBuffer): Numbers;
  /** Default: the domain's centre. */
  readonly center?: Float64Array;
  /** All the points of each edge, ends first. Default: the ends alone. */
  edges?(cell: CellBuffer): readonly Loop[];
  /** All the points of each face, corners first. Default: the corners alone. */
  faces?(cell: CellBuffer): readonly Loop[];
  /** Simplices over all its points, as a flat list. Default: those between its corners. */
  simplices?(cell: CellBuffer): Numbers;
  /** A quicker way to parametric coordinates than the general search, which runs if this fails. */
  invert?(cell: CellBuffer, x: Numbers, p: Float64Array): boolean;
}
