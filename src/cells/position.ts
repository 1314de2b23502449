/** From a position in space to a place in a cell. */
import type { CellBuffer } from './cell-buffer.ts';
import { closestOnSimplex, isOverPolygon } from './closest.ts';
import { descendInCell, descendOnSide, isSideBeyond, type Target } from './descend.ts';
import { distanceFromDomain } from './domain.ts';
import { evaluateLocation, jacobianAt, parametricCenter } from './mapping.ts';
import { isFlatFace } from './split-face.ts';
import type { Loop } from './topology.ts';
import {
  copyPoint,
  cross,
  dot,
  type Numbers,
  normalize,
  squaredDistance,
  squaredReach,
  subtract,
} from './vectors.ts';

/** How far outside a cell, as a fraction of its size, a position still counts as inside. */
export const INSIDE_TOLERANCE = 1e-9;
/** A search that ends this near, relative to the cell's size, has arrived. */
const ARRIVED = 1e-8;

/** A degenerate cell has no length, area or volume, and so no parametric coordinates. */
export type Containment = 'inside' | 'outside' | 'degenerate';

/** A place in a cell. Queries fill one that the caller keeps, and so allocate nothing. */
export class CellPosition {
  /** The piece of a polyline, a strip or a poly-vertex. 0 in other cells. */
  subId = 0;
  readonly parametricCoords: Float64Array = new Float64Array(3);
  /** The point of the cell that is nearest to the position, or where the line meets the cell. */
  readonly point: Float64Array = new Float64Array(3);
  /** From `point` to the position or the line. */
  squaredDistance = 0;
  /** For an intersection, the fraction of the way along the line. */
  t = 0;
  /** A weight for each of the cell's points. Entries after those mean nothing. */
  weights: Float64Array = new Float64Array(8);
}

const target: Target = { point: new Float64Array(3), along: undefined };
const candidate = new Float64Array(3);
const foot = new Float64Array(3);

/** Finds parametric coordinates, which lie outside the domain for a position outside the cell. */
export function findParametricCoords(
  cell: CellBuffer,
  x: Numbers,
  p: Float64Array,
  subId = 0,
): boolean {
  const { element } = cell;
  if (element.invert?.(cell, x, p)) return true;
  const center = parametricCenter(cell);
  copyPoint(center, 0, p);
  if (cell.dimension === 0) return true;
  if (element.form === 'free') return false;
  copyPoint(x, 0, target.point);
  const left = descendInCell(cell, target, p, subId);
  if (cell.dimension < 3) return jacobianAt(cell, center, subId) !== 0;
  const rounding = 8 * Number.EPSILON * Math.sqrt(dot(x, x));
  const near = ARRIVED * Math.sqrt(squaredReach(cell.coords, cell.size)) + rounding;
  return left <= near * near && jacobianAt(cell, center) !== 0;
}

/**
 * Whether a solid holds a position, and if so its parametric coordinates. This is the quick test
 * for a locator: it finds neither weights nor a closest point.
 */
export function solidContains(
  cell: CellBuffer,
  x: Numbers,
  p: Float64Array,
  tolerance: number = INSIDE_TOLERANCE,
): boolean {
  const { domain, form } = cell.element;
  if (!findParametricCoords(cell, x, p)) return false;
  if (!(distanceFromDomain(domain, p) <= tolerance)) return false;
  if (form !== 'free' || Math.abs(windingNumber(cell, x)) > 0.75) return true;
  return closestOnShell(cell, x, foot) <= tolerance ** 2 * squaredReach(cell.coords, cell.size);
}

const a = new Float64Array(3);
const b = new Float64Array(3);
const c = new Float64Array(3);

/** The solid angle that the shell fills, in whole spheres (Van Oosterom and Strackee, 1983). */
function windingNumber({ shell, coords }: CellBuffer, x: Numbers): number {
  let angle = 0;
  for (let at = 0; at < 3 * shell.count; at += 3) {
    subtract(coords, shell.corners[at], x, 0, a);
    subtract(coords, shell.corners[at + 1], x, 0, b);
    subtract(coords, shell.corners[at + 2], x, 0, c);
    if (normalize(a) * normalize(b) * normalize(c) === 0) return 1;
    const spread = 1 + dot(a, b) + dot(b, c) + dot(c, a);
    cross(a, b, a);
    angle += Math.atan2(dot(a, c), spread);
  }
  return angle / (2 * Math.PI);
}

/** The simplex that `closestOnShell` last chose. */
let nearestSimplex = 0;

function closestOnShell({ shell, coords }: CellBuffer, x: Numbers, out: Float64Array): number {
  const { corners, width, count } = shell;
  let least = Infinity;
  nearestSimplex = 0;
  copyPoint(coords, 0, out);
  for (let i = 0; i < count; i++) {
    const distance = closestOnSimplex(coords, corners, width * i, width, x, candidate);
    if (!(distance < least)) continue;
    least = distance;
    nearestSimplex = i;
    copyPoint(candidate, 0, out);
  }
  return least;
}

/** Whether the cell's shell is its true boundary. */
export function isFaceted(cell: CellBuffer): boolean {
  const { form } = cell.element;
  if (form !== 'ruled') return form !== 'curved';
  for (const face of cell.faces) if (!isFlatFace(cell.coords, face)) return false;
  return true;
}

function closestOnSides(cell: CellBuffer, sides: readonly Loop[], out: CellPosition): void {
  for (const side of sides) {
    if (isSideBeyond(cell, target, side, out.squaredDistance)) continue;
    const starts = cell.element.form === 'curved' ? side.length : 0;
    for (let from = -1; from < starts; from++) {
      const distance = descendOnSide(cell, target, side, from, candidate);
      if (!(distance < out.squaredDistance)) continue;
      out.squaredDistance = distance;
      evaluateLocation(cell, candidate, out.point);
    }
  }
}

/** Writes the nearest point of a solid's boundary, or of any other cell, with its distance. */
export function closestOnBoundary(cell: CellBuffer, x: Numbers, out: CellPosition): void {
  const { form, domain } = cell.element;
  if (isFaceted(cell)) {
    out.squaredDistance = closestOnShell(cell, x, out.point);
    out.subId = form === 'pieces' ? nearestSimplex : 0;
    return;
  }
  out.subId = 0;
  out.squaredDistance = Infinity;
  copyPoint(cell.coords, 0, out.point);
  copyPoint(x, 0, target.point);
  for (let i = 0; form === 'ruled' && i < cell.size; i++) {
    const distance = squaredDistance(cell.coords, i, x, 0);
    if (!(distance < out.squaredDistance)) continue;
    out.squaredDistance = distance;
    copyPoint(cell.coords, i, out.point);
  }
  closestOnSides(cell, domain.faces, out);
  closestOnSides(cell, domain.edges, out);
}

/** Writes the weights at the parametric coordinates that `out` holds. */
export function writeWeights(cell: CellBuffer, out: CellPosition): void {
  if (out.weights.length < cell.size) out.weights = new Float64Array(2 * cell.size);
  cell.element.shapeFunctions(cell, out.parametricCoords, out.weights, out.subId);
}

/**
 * Places a position in a cell. It is inside a line or a surface if its projection is. Outside, the
 * parametric coordinates and weights extrapolate where they can, or else are the closest point's.
 */
export function evaluatePosition(
  cell: CellBuffer,
  x: Numbers,
  out: CellPosition,
  tolerance: number = INSIDE_TOLERANCE,
): Containment {
  const p = out.parametricCoords;
  let found: Containment = 'inside';
  if (cell.dimension === 3 && solidContains(cell, x, p, tolerance)) {
    out.subId = out.squaredDistance = 0;
    copyPoint(x, 0, out.point);
  } else {
    closestOnBoundary(cell, x, out);
    found = placeNearby(cell, x, out, tolerance);
  }
  writeWeights(cell, out);
  return found;
}

function placeNearby(
  cell: CellBuffer,
  x: Numbers,
  out: CellPosition,
  tolerance: number,
): Containment {
  const { dimension, element, coords, size } = cell;
  const { parametricCoords: p, subId } = out;
  if (size <= dimension) {
    copyPoint(element.domain.center, 0, p);
    return 'degenerate';
  }
  const slack = tolerance ** 2 * squaredReach(coords, size);
  if (!findParametricCoords(cell, x, p, subId)) {
    if (findParametricCoords(cell, out.point, p, subId)) {
      return out.squaredDistance <= slack ? 'inside' : 'outside';
    }
    copyPoint(parametricCenter(cell), 0, p);
    return jacobianAt(cell, p, subId) === 0 ? 'degenerate' : 'outside';
  }
  if (out.squaredDistance <= slack) return 'inside';
  if (dimension === 0 || dimension === 3) return 'outside';
  if (element.form !== 'free') {
    return distanceFromDomain(element.domain, p) <= tolerance ? 'inside' : 'outside';
  }
  return isOverPolygon(coords, size, x, Math.sqrt(slack)) ? 'inside' : 'outside';
}
