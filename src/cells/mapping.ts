/** The map from a cell's parametric coordinates to space, and its derivatives. */
import type { CellBuffer } from './cell-buffer.ts';
import { cross, dot, floatScratch, type Numbers } from './vectors.ts';

/** A Jacobian this small, relative to the lengths of its columns, is singular. */
const SINGULAR = 1e-13;

const weightScratch = floatScratch();
const slopeScratch = floatScratch();

export function parametricCenter({ element }: CellBuffer): Float64Array {
  return element.center ?? element.domain.center;
}

/** The middle piece of a polyline, a strip or a poly-vertex, and 0 for other cells. */
export function centerSubId({ element, size, dimension }: CellBuffer): number {
  return element.form === 'pieces' ? Math.max(size - dimension, 0) >> 1 : 0;
}

/** Writes the position at parametric coordinates, and the weights there if asked. */
export function evaluateLocation(
  cell: CellBuffer,
  p: Numbers,
  out: Float64Array,
  subId = 0,
  weights: Float64Array = weightScratch(cell.size),
): void {
  const { coords, size } = cell;
  cell.element.shapeFunctions(cell, p, weights, subId);
  for (let k = 0; k < 3; k++) {
    // Summing offsets keeps the digits of a small cell far from the origin.
    let offset = 0;
    for (let i = 1; i < size; i++) offset += weights[i] * (coords[3 * i + k] - coords[k]);
    out[k] = coords[k] + offset;
  }
}

/** Three vectors, one for each of r, s and t. */
export type Frame = readonly [Float64Array, Float64Array, Float64Array];

export function createFrame(): Frame {
  return [new Float64Array(3), new Float64Array(3), new Float64Array(3)];
}

/** Writes the derivatives of position by r, s and t. Returns those of the weights, as scratch. */
export function evaluateTangents(
  cell: CellBuffer,
  p: Numbers,
  out: Frame,
  subId = 0,
): Float64Array {
  const { coords, size } = cell;
  const slopes = slopeScratch(3 * size);
  cell.element.shapeDerivatives(cell, p, slopes, subId);
  for (let k = 0; k < 3; k++) {
    let byR = 0;
    let byS = 0;
    let byT = 0;
    for (let at = 3; at < 3 * size; at += 3) {
      const offset = coords[at + k] - coords[k];
      byR += slopes[at] * offset;
      byS += slopes[at + 1] * offset;
      byT += slopes[at + 2] * offset;
    }
    out[0][k] = byR;
    out[1][k] = byS;
    out[2][k] = byT;
  }
  return slopes;
}

/**
 * Writes the gradients of r, s and t, within the span of the first `count` tangents. Returns the
 * length, area or signed volume that those span, or 0 if they are dependent.
 */
export function invertFrame(tangents: Frame, count: number, out: Frame): number {
  const r = tangents[0];
  const s = tangents[1];
  if (count < 2) {
    const squared = count === 0 ? 0 : dot(r, r);
    for (let k = 0; k < 3; k++) {
      out[0][k] = r[k] / squared;
      out[1][k] = out[2][k] = 0;
    }
    return squared > 0 ? Math.sqrt(squared) : 0;
  }
  cross(r, s, out[2]);
  const t = count === 3 ? tangents[2] : out[2];
  const volume = dot(out[2], t);
  if (!(volume * volume > SINGULAR * SINGULAR * dot(r, r) * dot(s, s) * dot(t, t))) return 0;
  cross(s, t, out[0]);
  cross(t, r, out[1]);
  for (let k = 0; k < 3; k++) {
    out[0][k] /= volume;
    out[1][k] /= volume;
    out[2][k] = count === 3 ? out[2][k] / volume : 0;
  }
  return count === 3 ? volume : Math.sqrt(volume);
}

const tangents = createFrame();
const gradients = createFrame();

/** The length, area or signed volume that a unit of parametric space maps to; 0 if singular. */
export function jacobianAt(cell: CellBuffer, p: Numbers, subId = 0): number {
  evaluateTangents(cell, p, tangents, subId);
  return invertFrame(tangents, cell.dimension, gradients);
}

/** Writes the x, y and z derivatives of each point's weight. False where the cell is singular. */
export function weightGradients(
  cell: CellBuffer,
  p: Numbers,
  out: Float64Array,
  subId = 0,
): boolean {
  const slopes = evaluateTangents(cell, p, tangents, subId);
  if (invertFrame(tangents, cell.dimension, gradients) === 0) return false;
  for (let k = 0; k < 3; k++) {
    const r = gradients[0][k];
    const s = gradients[1][k];
    const t = gradients[2][k];
    for (let at = 0; at < 3 * cell.size; at += 3) {
      out[at + k] = slopes[at] * r + slopes[at + 1] * s + slopes[at + 2] * t;
    }
  }
  return true;
}

const gradientScratch = floatScratch();

/**
 * Writes the x, y and z derivatives of each component of a field, or zeros where the cell is
 * singular, and then returns false.
 *
 * @param values A tuple for each point of the cell.
 */
export function fieldDerivatives(
  cell: CellBuffer,
  p: Numbers,
  values: Numbers,
  components: number,
  out: Float64Array,
  subId = 0,
): boolean {
  const slopes = gradientScratch(3 * cell.size);
  for (let i = 0; i < 3 * components; i++) out[i] = 0;
  if (!weightGradients(cell, p, slopes, subId)) return false;
  for (let i = 1; i < cell.size; i++) {
    for (let c = 0; c < components; c++) {
      const rise = values[components * i + c] - values[c];
      for (let k = 0; k < 3; k++) out[3 * c + k] += slopes[3 * i + k] * rise;
    }
  }
  return true;
}
