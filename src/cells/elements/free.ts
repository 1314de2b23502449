/** Polygons and polyhedra. Parametric coordinates span a box round the cell, as in VTK. */
import type { CellBuffer } from '../cell-buffer.ts';
import { DOMAINS, type Domain } from '../domain.ts';
import { polygonWeights, polyhedronWeights } from '../mean-value.ts';
import { polygonNormal } from '../polygon.ts';
import {
  copyPoint,
  cross,
  dot,
  floatScratch,
  type Numbers,
  normalize,
  subtract,
} from '../vectors.ts';
import type { Basis, Element } from './element.ts';

/** The step of the central differences that stand for derivatives. */
const STEP = 1e-4;

/** The box last fitted: three unit axes, and the cell's span along each from its first point. */
const axes = [0, 1, 2].map(() => new Float64Array(3));
const lows = new Float64Array(3);
const lengths = new Float64Array(3);
const offset = new Float64Array(3);
const position = new Float64Array(3);
const shifted = new Float64Array(3);
const weightScratch = floatScratch();

/** A polygon's box lies along its first edge, and a polyhedron's along x, y and z. */
function fitBox({ coords, size, dimension }: CellBuffer): void {
  if (dimension === 3) for (let axis = 0; axis < 3; axis++) axes[axis].fill(0)[axis] = 1;
  else {
    polygonNormal(coords, size, axes[2]);
    normalize(axes[2]);
    for (let i = 1; i < size; i++) {
      subtract(coords, i, coords, 0, axes[0]);
      cross(axes[2], axes[0], axes[1]);
      if (normalize(axes[1]) > 0) break;
    }
    cross(axes[1], axes[2], axes[0]);
  }
  for (let axis = 0; axis < dimension; axis++) {
    let low = 0;
    let high = 0;
    for (let i = 1; i < size; i++) {
      subtract(coords, i, coords, 0, offset);
      low = Math.min(low, dot(offset, axes[axis]));
      high = Math.max(high, dot(offset, axes[axis]));
    }
    lows[axis] = low;
    lengths[axis] = high - low;
  }
}

function invert(cell: CellBuffer, x: Numbers, p: Float64Array): boolean {
  fitBox(cell);
  subtract(x, 0, cell.coords, 0, offset);
  p[2] = 0;
  for (let axis = 0; axis < cell.dimension; axis++) {
    if (!(lengths[axis] > 0)) return false;
    p[axis] = (dot(offset, axes[axis]) - lows[axis]) / lengths[axis];
  }
  return true;
}

const shapeFunctions: Basis = (cell, p, out) => {
  const { coords, size, dimension } = cell;
  fitBox(cell);
  copyPoint(coords, 0, position);
  for (let axis = 0; axis < dimension; axis++) {
    const along = lows[axis] + p[axis] * lengths[axis];
    for (let k = 0; k < 3; k++) position[k] += along * axes[axis][k];
  }
  if (dimension === 3) polyhedronWeights(coords, size, cell.flatFaces, position, out);
  else polygonWeights(coords, size, axes[2], position, out);
};

const shapeDerivatives: Basis = (cell, p, out) => {
  const weights = weightScratch(cell.size);
  out.fill(0, 0, 3 * cell.size);
  for (let axis = 0; axis < cell.dimension; axis++) {
    for (let sign = -1; sign <= 1; sign += 2) {
      copyPoint(p, 0, shifted);
      shifted[axis] += sign * STEP;
      shapeFunctions(cell, shifted, weights, 0);
      for (let i = 0; i < cell.size; i++) out[3 * i + axis] += (sign * weights[i]) / (2 * STEP);
    }
  }
};

function parametricCoords(cell: CellBuffer): Float64Array {
  const all = new Float64Array(3 * cell.size);
  for (let at = 0; at < all.length; at += 3) {
    invert(cell, cell.coords.subarray(at), all.subarray(at));
  }
  return all;
}

function freeElement(domain: Domain): Element {
  return { domain, form: 'free', shapeFunctions, shapeDerivatives, parametricCoords, invert };
}

export const POLYGON: Element = freeElement(DOMAINS.square);
export const POLYHEDRON: Element = freeElement(DOMAINS.cube);
