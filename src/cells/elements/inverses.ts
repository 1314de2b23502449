/** Parametric coordinates of a position, written out for the cells that probes meet most. */
import type { CellBuffer } from '../cell-buffer.ts';
import type { Numbers } from '../vectors.ts';

/** A determinant this small, relative to its terms, is rounding. */
const SINGULAR = 1e-14;
/** Newton's method doubles its digits, so a step this short leaves an error of about its square. */
const LAST_STEP = 1e-7;
const MOST_STEPS = 12;

/** Three columns and a right-hand side. */
const system = new Float64Array(12);

function solve(m: Float64Array, out: Float64Array): boolean {
  const nx = m[4] * m[8] - m[5] * m[7];
  const ny = m[5] * m[6] - m[3] * m[8];
  const nz = m[3] * m[7] - m[4] * m[6];
  const determinant = m[0] * nx + m[1] * ny + m[2] * nz;
  const terms = Math.abs(m[0] * nx) + Math.abs(m[1] * ny) + Math.abs(m[2] * nz);
  if (!(Math.abs(determinant) > SINGULAR * terms)) return false;
  const qx = m[1] * m[11] - m[2] * m[10];
  const qy = m[2] * m[9] - m[0] * m[11];
  const qz = m[0] * m[10] - m[1] * m[9];
  const scale = 1 / determinant;
  out[0] = (m[9] * nx + m[10] * ny + m[11] * nz) * scale;
  out[1] = (m[6] * qx + m[7] * qy + m[8] * qz) * scale;
  out[2] = -(m[3] * qx + m[4] * qy + m[5] * qz) * scale;
  return true;
}

export function invertTetra({ coords }: CellBuffer, x: Numbers, p: Float64Array): boolean {
  for (let k = 0; k < 3; k++) {
    const origin = coords[k];
    system[k] = coords[3 + k] - origin;
    system[3 + k] = coords[6 + k] - origin;
    system[6 + k] = coords[9 + k] - origin;
    system[9 + k] = x[k] - origin;
  }
  return solve(system, p);
}

/** For a pixel or a voxel, whose edges are square to one another. */
export function invertBox({ coords, size }: CellBuffer, x: Numbers, p: Float64Array): boolean {
  p[2] = 0;
  for (let axis = 0, corner = 1; corner < size; axis++, corner *= 2) {
    let along = 0;
    let length = 0;
    for (let k = 0; k < 3; k++) {
      const edge = coords[3 * corner + k] - coords[k];
      along += edge * (x[k] - coords[k]);
      length += edge * edge;
    }
    if (!(length > 0)) return false;
    p[axis] = along / length;
  }
  return true;
}

/** For each of x, y and z, the coefficients of 1, r, s, t, rs, rt, st and rst. */
const terms = new Float64Array(24);

export function invertHexahedron({ coords: c }: CellBuffer, x: Numbers, p: Float64Array): boolean {
  for (let k = 0, at = 0; k < 3; k++, at += 8) {
    const front = c[3 + k] - c[k];
    const twist = c[6 + k] - c[9 + k] - front;
    const top = c[15 + k] - c[12 + k];
    terms[at] = x[k] - c[k];
    terms[at + 1] = front;
    terms[at + 2] = c[9 + k] - c[k];
    terms[at + 3] = c[12 + k] - c[k];
    terms[at + 4] = twist;
    terms[at + 5] = top - front;
    terms[at + 6] = c[21 + k] - c[12 + k] - terms[at + 2];
    terms[at + 7] = c[18 + k] - c[21 + k] - top - twist;
  }
  let r = 0.5;
  let s = 0.5;
  let t = 0.5;
  for (let step = 0; step < MOST_STEPS; step++) {
    for (let k = 0, at = 0; k < 3; k++, at += 8) {
      const rs = terms[at + 4] + terms[at + 7] * t;
      const byR = terms[at + 1] + terms[at + 5] * t + rs * s;
      const byS = terms[at + 2] + terms[at + 6] * t;
      system[k] = byR;
      system[3 + k] = byS + rs * r;
      system[6 + k] = terms[at + 3] + terms[at + 6] * s + (terms[at + 5] + terms[at + 7] * s) * r;
      system[9 + k] = terms[at] - byR * r - byS * s - terms[at + 3] * t;
    }
    if (!solve(system, p)) return false;
    const moved = Math.abs(p[0]) + Math.abs(p[1]) + Math.abs(p[2]);
    r = p[0] += r;
    s = p[1] += s;
    t = p[2] += t;
    if (moved < LAST_STEP) return true;
  }
  return false;
}
