/** Matrices here are plain lists, column by column as gl-matrix has them, in double precision. */
import { mat3 } from 'gl-matrix';
import type { Vec3 } from '../../data/bounds.ts';

/** Takes a point `p` to `linear * p + shift`. */
export interface Affine {
  readonly linear: mat3;
  readonly shift: Vec3;
}

const MOST_POLAR_STEPS = 40;

export function newMatrix(): mat3 {
  return [1, 0, 0, 0, 1, 0, 0, 0, 1];
}

export function applyLinear(m: mat3, [x, y, z]: Vec3): Vec3 {
  const along = (row: number): number => m[row] * x + m[3 + row] * y + m[6 + row] * z;
  return [along(0), along(1), along(2)];
}

/** A turn about an axis. Quarter turns are exact, so that a grid stays on the axes. */
export function turnAbout(axis: number, degrees: number): mat3 {
  const angle = ((degrees % 360) * Math.PI) / 180;
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) + 0 : value);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const m = newMatrix();
  m[4 * u] = exact(Math.cos(angle));
  m[4 * v] = m[4 * u];
  m[3 * u + v] = exact(Math.sin(angle));
  m[3 * v + u] = -m[3 * u + v];
  return m;
}

/** The inverse transpose, up to a positive factor. It exists even for a map that flattens. */
export function normalMatrixOf(linear: mat3): mat3 {
  const cofactors = mat3.transpose(newMatrix(), mat3.adjoint(newMatrix(), linear));
  return mat3.multiplyScalar(cofactors, cofactors, mat3.determinant(linear) < 0 ? -1 : 1);
}

/**
 * The turn, or mirror, that is left when all stretch is taken out: the polar decomposition, by
 * Newton's iteration with scaling. The identity for a map that flattens.
 */
export function rotationOf(linear: mat3): mat3 {
  const rotation = mat3.copy(newMatrix(), linear);
  for (let step = 0; step < MOST_POLAR_STEPS; step++) {
    const inverse = mat3.invert(newMatrix(), rotation);
    if (!inverse) return newMatrix();
    const scale = Math.sqrt(mat3.frob(inverse) / mat3.frob(rotation));
    mat3.multiplyScalar(rotation, rotation, scale / 2);
    mat3.multiplyScalarAndAdd(rotation, rotation, mat3.transpose(inverse, inverse), 0.5 / scale);
  }
  return rotation;
}
