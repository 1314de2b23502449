/**
 * Mean-value coordinates, which reproduce linear fields in polygons and polyhedra of any shape.
 * Floater, "Mean value coordinates" (2003); Langer, Belyaev and Seidel, "Spherical barycentric
 * coordinates" (2006).
 */
import { closestOnSegment } from './closest.ts';
import { polygonNormal } from './polygon.ts';
import type { Loop } from './topology.ts';
import {
  copyPoint,
  cross,
  dot,
  floatScratch,
  type Numbers,
  normalize,
  squaredReach,
  subtract,
} from './vectors.ts';

/** An angle this small is none. */
const TINY = 1e-10;
/** A point this near a face, relative to the cell's size, is on it. */
const ON_FACE = 1e-9;

const a = new Float64Array(3);
const b = new Float64Array(3);
const turn = new Float64Array(3);

/** Writes the part of the way from `x` to a corner that is square to `normal`. Returns its length. */
function spoke(coords: Numbers, i: number, x: Numbers, normal: Numbers, out: Float64Array): number {
  subtract(coords, i, x, 0, out);
  const height = dot(out, normal);
  for (let k = 0; k < 3; k++) out[k] -= height * normal[k];
  return normalize(out);
}

/** Makes weights sum to one. Where they cannot, they become equal. */
export function normalizeWeights(weights: Float64Array, size: number): void {
  let total = 0;
  for (let i = 0; i < size; i++) total += weights[i];
  const isUsable = total !== 0 && Number.isFinite(total);
  for (let i = 0; i < size; i++) weights[i] = isUsable ? weights[i] / total : 1 / size;
}

/** The weights of a polygon's corners at `x`, all seen along a unit normal. */
export function polygonWeights(
  coords: Numbers,
  size: number,
  normal: Numbers,
  x: Numbers,
  out: Float64Array,
): void {
  out.fill(0, 0, size);
  for (let i = size - 1, j = 0; j < size; i = j++) {
    const toI = spoke(coords, i, x, normal, a);
    const toJ = spoke(coords, j, x, normal, b);
    cross(a, b, turn);
    const sine = dot(turn, normal);
    const cosine = dot(a, b);
    if (toI <= TINY * toJ || toJ <= TINY * toI || (cosine < 0 && Math.abs(sine) < TINY)) {
      out.fill(0, 0, size);
      out[i] = toI + toJ > 0 ? toJ : 1;
      out[j] += toI;
      break;
    }
    const halfTangent = cosine > 0 ? sine / (1 + cosine) : (1 - cosine) / sine;
    out[i] += halfTangent / toI;
    out[j] += halfTangent / toJ;
  }
  normalizeWeights(out, size);
}

const faceScratch = floatScratch();
const shareScratch = floatScratch();
const mean = new Float64Array(3);
const ORIGIN = new Float64Array(3);

/** Writes the integral of the unit vector over a face, given from the eye. */
function meanVector(spokes: Float64Array, size: number, out: Float64Array): void {
  out.fill(0);
  for (let i = size - 1, j = 0; j < size; i = j++) {
    copyPoint(spokes, i, a);
    copyPoint(spokes, j, b);
    cross(a, b, turn);
    const angle = Math.atan2(normalize(turn), dot(a, b));
    for (let k = 0; k < 3; k++) out[k] += (angle / 2) * turn[k];
  }
}

const faceNormal = new Float64Array(3);

/** The weights of a polyhedron's points at `x`. Its faces are flat, and wind outwards. */
export function polyhedronWeights(
  coords: Numbers,
  size: number,
  faces: readonly Loop[],
  x: Numbers,
  out: Float64Array,
): void {
  const slack = ON_FACE * Math.sqrt(squaredReach(coords, size));
  out.fill(0, 0, size);
  for (const face of faces) {
    const count = face.length;
    const spokes = faceScratch(3 * count);
    const shares = shareScratch(count);
    for (let i = 0; i < 3 * count; i++)
      spokes[i] = coords[3 * face[(i / 3) | 0] + (i % 3)] - x[i % 3];
    polygonNormal(spokes, count, faceNormal);
    if (normalize(faceNormal) === 0) continue;
    meanVector(spokes, count, mean);
    const length = normalize(mean);
    if (Math.abs(dot(spokes, faceNormal)) <= slack) {
      // In the face's plane, the face fills half the view or none of it.
      if (length < 1 && !touchesOutline(spokes, count, slack)) continue;
      polygonWeights(spokes, count, faceNormal, ORIGIN, shares);
      out.fill(0, 0, size);
      for (let i = 0; i < count; i++) out[face[i]] += shares[i];
      return;
    }
    polygonWeights(spokes, count, mean, ORIGIN, shares);
    let height = 0;
    for (let i = 0; i < 3 * count; i++) height += shares[(i / 3) | 0] * spokes[i] * mean[i % 3];
    if (height !== 0) for (let i = 0; i < count; i++) out[face[i]] += (length * shares[i]) / height;
  }
  normalizeWeights(out, size);
}

function touchesOutline(spokes: Float64Array, size: number, slack: number): boolean {
  for (let i = size - 1, j = 0; j < size; i = j++) {
    if (closestOnSegment(spokes, i, j, ORIGIN, a) <= slack * slack) return true;
  }
  return false;
}
