import { mat3, mat4 } from 'gl-matrix';
import { diagonalOfBounds } from '../data/bounds.ts';
import type { DrawItem, Frame } from './frame.ts';

/** From a mesh's stored positions and normals. Positions are right up to a positive factor. */
export interface ItemMatrices {
  readonly toEye: Float32Array;
  readonly toClip: Float32Array;
  readonly normalToEye: Float32Array;
}

const toEye = new Float64Array(16);
const toClip = new Float64Array(16);
const linear = new Float64Array(9);

/**
 * Everything is multiplied out in Float64, so that a centre in the millions cancels against the
 * camera's position before rounding. The results are scaled to put the mesh about one unit from
 * the eye, so that shaders neither underflow on a molecule nor overflow on a galaxy.
 */
export function itemMatrices({ mesh, model }: DrawItem, frame: Frame): ItemMatrices {
  mat4.translate(toEye, model, mesh.center);
  mat4.multiply(toEye, frame.view, toEye);
  mat3.fromMat4(linear, toEye);
  const stretch = mat3.frob(linear) || 1;
  const reach =
    Math.hypot(toEye[12], toEye[13], toEye[14]) + stretch * diagonalOfBounds(mesh.bounds);
  mat4.multiplyScalar(toEye, toEye, 1 / (reach || 1));
  mat4.multiply(toClip, frame.projection, toEye);
  // The adjugate turns normals as the inverse does, and exists even for a flattened model.
  mat3.multiplyScalar(linear, linear, 1 / stretch);
  mat3.transpose(linear, mat3.adjoint(linear, linear));
  return {
    toEye: new Float32Array(toEye),
    toClip: new Float32Array(toClip),
    normalToEye: new Float32Array(linear),
  };
}
