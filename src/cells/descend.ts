/** Searches of a cell's parametric space by damped Gauss-Newton steps, for any shape functions. */
import type { CellBuffer } from './cell-buffer.ts';
import { distanceFromDomain } from './domain.ts';
import { createFrame, evaluateLocation, evaluateTangents, invertFrame } from './mapping.ts';
import type { Loop } from './topology.ts';
import { copyPoint, dot, type Numbers, normalize, subtract } from './vectors.ts';

const MOST_STEPS = 40;
const MOST_HALVINGS = 8;
const LAST_STEP = 1e-10;
/** How far past its side a result may lie by rounding. */
const ON_SIDE = 1e-9;

/** What to get near: a point, or the line through it along a unit vector. */
export interface Target {
  readonly point: Float64Array;
  readonly along: Float64Array | undefined;
}

/** The parametric directions in which the search may move. */
const axes = createFrame();
const full = createFrame();
const tangents = createFrame();
const gradients = createFrame();
const miss = new Float64Array(3);
const step = new Float64Array(3);
const trial = new Float64Array(3);

function flatten(vector: Float64Array, along: Float64Array | undefined): void {
  if (along === undefined) return;
  const part = dot(vector, along);
  for (let k = 0; k < 3; k++) vector[k] -= part * along[k];
}

function measureMiss(cell: CellBuffer, target: Target, p: Numbers, subId: number): number {
  evaluateLocation(cell, p, miss, subId);
  subtract(target.point, 0, miss, 0, miss);
  flatten(miss, target.along);
  return dot(miss, miss);
}

/** Writes the step that would remove `miss` if the cell were affine. False if there is none. */
function findStep(
  cell: CellBuffer,
  target: Target,
  count: number,
  p: Numbers,
  subId: number,
): boolean {
  evaluateTangents(cell, p, full, subId);
  for (let i = 0; i < count; i++) {
    const axis = axes[i];
    for (let k = 0; k < 3; k++) {
      tangents[i][k] = axis[0] * full[0][k] + axis[1] * full[1][k] + axis[2] * full[2][k];
    }
    flatten(tangents[i], target.along);
  }
  if (invertFrame(tangents, count, gradients) === 0) return false;
  step[0] = step[1] = step[2] = 0;
  for (let i = 0; i < count; i++) {
    const length = dot(gradients[i], miss);
    for (let k = 0; k < 3; k++) step[k] += length * axes[i][k];
  }
  return true;
}

/** Moves `p` along the first `count` axes. Returns the squared distance that is left. */
function descend(
  cell: CellBuffer,
  target: Target,
  count: number,
  p: Float64Array,
  subId: number,
): number {
  let least = measureMiss(cell, target, p, subId);
  for (let i = 0; i < MOST_STEPS && findStep(cell, target, count, p, subId); i++) {
    if (dot(step, step) < LAST_STEP * LAST_STEP) break;
    let distance = Infinity;
    for (let half = 0, scale = 1; half < MOST_HALVINGS && !(distance < least); half++, scale /= 2) {
      for (let k = 0; k < 3; k++) trial[k] = p[k] + scale * step[k];
      distance = measureMiss(cell, target, trial, subId);
    }
    if (!(distance < least)) break;
    least = distance;
    copyPoint(trial, 0, p);
  }
  return least;
}

/** Moves `p` freely, even out of the domain. Returns the squared distance that is left. */
export function descendInCell(
  cell: CellBuffer,
  target: Target,
  p: Float64Array,
  subId = 0,
): number {
  for (let i = 0; i < 9; i++) axes[(i / 3) | 0][i % 3] = i % 4 === 0 ? 1 : 0;
  return descend(cell, target, cell.dimension, p, subId);
}

/**
 * Searches an edge or a face of the domain, from its middle or from near one of its corners.
 * Returns the squared distance, or Infinity if the search of a face leaves it.
 *
 * @param from A place in `side`, or -1 for its middle.
 */
export function descendOnSide(
  cell: CellBuffer,
  target: Target,
  side: Loop,
  from: number,
  p: Float64Array,
): number {
  const { domain } = cell.element;
  const { corners } = domain;
  for (let k = 0; k < 3; k++) {
    let middle = 0;
    for (let i = 0; i < side.length; i++) middle += corners[3 * side[i] + k] / side.length;
    p[k] = from < 0 ? middle : 0.2 * middle + 0.8 * corners[3 * side[from] + k];
  }
  subtract(corners, side[1], corners, side[0], axes[0]);
  subtract(corners, side[side.length - 1], corners, side[0], axes[1]);
  const distance = descend(cell, target, side.length > 2 ? 2 : 1, p, 0);
  if (distanceFromDomain(domain, p) <= ON_SIDE) return distance;
  if (side.length > 2) return Infinity;
  subtract(p, 0, corners, side[0], step);
  copyPoint(corners, side[dot(step, axes[0]) > 0 ? 1 : 0], p);
  return measureMiss(cell, target, p, 0);
}

/**
 * Whether a side is sure to lie farther from the target than a squared distance. The side of a cell
 * with straight edges lies within the hull of its corners, so one plane can show that.
 */
export function isSideBeyond(cell: CellBuffer, target: Target, side: Loop, bound: number): boolean {
  if (cell.element.form !== 'ruled') return false;
  // The corners of a domain that a cell lacks are those that meet at a pyramid's apex.
  const last = cell.size - 1;
  step[0] = step[1] = step[2] = 0;
  for (const corner of side) {
    subtract(cell.coords, Math.min(corner, last), target.point, 0, miss);
    for (let k = 0; k < 3; k++) step[k] += miss[k];
  }
  flatten(step, target.along);
  normalize(step);
  for (const corner of side) {
    subtract(cell.coords, Math.min(corner, last), target.point, 0, miss);
    flatten(miss, target.along);
    const distance = dot(miss, step);
    if (!(distance > 0 && distance * distance > bound)) return false;
  }
  return true;
}
