import type { Components } from '../components/world.ts';
import { defineKernel } from '../src/parallel/executor.ts';

/** The columns that place an entity, and those that receive the result. */
export interface TransformArgs
  extends Pick<Components['Transform'], 'position' | 'origin' | 'scale' | 'orientation'> {
  actors: Readonly<Uint32Array>;
  since: number;
  now: number;
  transformChanged: Float64Array;
  parents: Int32Array;
  hasMatrix: Uint8Array;
  userMatrices: Float64Array;
  userMatrixChanged: Float64Array;
  datasets: Int32Array;
  boxes: Float64Array;
  boxChanged: Float64Array;
  matrices: Float64Array;
  matrixChanged: Float64Array;
  worldBoxes: Float64Array;
  worldBoxChanged: Float64Array;
}

export const transformActors = defineKernel(
  'transformActors',
  (args: TransformArgs, start, end) => {
    const { actors, since, datasets, boxChanged } = args;
    for (let i = start; i < end; i++) {
      const actor = actors[i];
      if (placeIfMoved(args, actor) || boxChanged[datasets[actor]] > since)
        transformBox(args, actor);
    }
  },
);

/** Derives a world matrix, if anything that it is made of has changed. Parents must come first. */
export function placeIfMoved(args: TransformArgs, entity: number): boolean {
  const { since, matrices, matrixChanged } = args;
  const parent = args.parents[entity];
  const hasMatrix = args.hasMatrix[entity] === 1;
  const moved =
    args.transformChanged[entity] > since ||
    (parent !== 0 && matrixChanged[parent] > since) ||
    (hasMatrix && args.userMatrixChanged[entity] > since);
  if (!moved) return false;
  composeMatrix(args, entity);
  if (hasMatrix) premultiply(args.userMatrices, 16 * entity, matrices, 16 * entity);
  if (parent !== 0) premultiply(matrices, 16 * parent, matrices, 16 * entity);
  matrixChanged[entity] = args.now;
  return true;
}

const RADIANS_PER_DEGREE = Math.PI / 180;

/** Of whole degrees from 0 to 449, so that a cosine lies 90 further on. Right angles are exact. */
const SINES = Float64Array.from({ length: 450 }, (_, degrees) =>
  degrees % 180 === 0 ? 0 : Math.sin(degrees * RADIANS_PER_DEGREE),
);

/** The sines and cosines of the three angles, in turn. */
const turns = new Float64Array(6);

/**
 * `Math.sin` and `Math.cos` would take most of the time. This adds at most half a degree to a whole
 * one, and there three terms of each series are exact to the last digit or two.
 */
function findTurns(orientation: Float64Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const degrees = orientation[at + axis];
    if (degrees === 0) {
      turns[2 * axis] = 0;
      turns[2 * axis + 1] = 1;
      continue;
    }
    const whole = Math.floor(degrees + 0.5);
    const index = (whole - 360 * Math.floor(whole / 360)) | 0;
    const rest = (degrees - whole) * RADIANS_PER_DEGREE;
    const square = rest * rest;
    const sine = rest * (1 + square * (-1 / 6 + square * (1 / 120)));
    const cosine = 1 + square * (-1 / 2 + square * (1 / 24));
    turns[2 * axis] = SINES[index] * cosine + SINES[index + 90] * sine;
    turns[2 * axis + 1] = SINES[index + 90] * cosine - SINES[index] * sine;
  }
}

/** As vtkActor: to the origin, scale, rotate about y, x and z, back, and then to the position. */
export function composeMatrix(args: TransformArgs, entity: number): void {
  const { position, origin, scale, matrices: out } = args;
  const v = 3 * entity;
  const m = 16 * entity;
  findTurns(args.orientation, v);
  const sinX = turns[0];
  const cosX = turns[1];
  const sinY = turns[2];
  const cosY = turns[3];
  const sinZ = turns[4];
  const cosZ = turns[5];
  const scaleX = scale[v] || 1;
  const scaleY = scale[v + 1] || 1;
  const scaleZ = scale[v + 2] || 1;
  const xx = (cosZ * cosY - sinZ * sinX * sinY) * scaleX;
  const xy = (sinZ * cosY + cosZ * sinX * sinY) * scaleX;
  const xz = -cosX * sinY * scaleX;
  const yx = -sinZ * cosX * scaleY;
  const yy = cosZ * cosX * scaleY;
  const yz = sinX * scaleY;
  const zx = (cosZ * sinY + sinZ * sinX * cosY) * scaleZ;
  const zy = (sinZ * sinY - cosZ * sinX * cosY) * scaleZ;
  const zz = cosX * cosY * scaleZ;
  const x = origin[v];
  const y = origin[v + 1];
  const z = origin[v + 2];
  out[m] = xx;
  out[m + 1] = xy;
  out[m + 2] = xz;
  out[m + 4] = yx;
  out[m + 5] = yy;
  out[m + 6] = yz;
  out[m + 8] = zx;
  out[m + 9] = zy;
  out[m + 10] = zz;
  out[m + 12] = position[v] + (x - (xx * x + yx * y + zx * z));
  out[m + 13] = position[v + 1] + (y - (xy * x + yy * y + zy * z));
  out[m + 14] = position[v + 2] + (z - (xz * x + yz * y + zz * z));
}

/** From the frame that an entity's `Transform` is in to the world's. */
export function outerMatrix(out: Float64Array, args: TransformArgs, entity: number): Float64Array {
  const parent = args.parents[entity];
  for (let i = 0; i < 16; i++) out[i] = i % 5 === 0 ? 1 : 0;
  if (args.hasMatrix[entity]) premultiply(args.userMatrices, 16 * entity, out, 0);
  if (parent !== 0) premultiply(args.matrices, 16 * parent, out, 0);
  return out;
}

/** Applies the affine matrix at `outer[a]` after the one at `inner[b]`, in place of the latter. */
export function premultiply(outer: Float64Array, a: number, inner: Float64Array, b: number): void {
  for (let at = b; at < b + 16; at += 4) {
    const x = inner[at];
    const y = inner[at + 1];
    const z = inner[at + 2];
    inner[at] = outer[a] * x + outer[a + 4] * y + outer[a + 8] * z;
    inner[at + 1] = outer[a + 1] * x + outer[a + 5] * y + outer[a + 9] * z;
    inner[at + 2] = outer[a + 2] * x + outer[a + 6] * y + outer[a + 10] * z;
  }
  for (let row = 12; row < 15; row++) inner[b + row] += outer[a + row];
}

/** The box around a transformed box: its centre moves, and its half sides add up by their sizes. */
export function transformBox(args: TransformArgs, actor: number): void {
  const { boxes, matrices, worldBoxes: out } = args;
  const box = 6 * args.datasets[actor];
  const at = 6 * actor;
  args.worldBoxChanged[actor] = args.now;
  if (boxes[box] > boxes[box + 1]) {
    for (let i = 0; i < 6; i++) out[at + i] = boxes[box + i];
    return;
  }
  const halfX = 0.5 * (boxes[box + 1] - boxes[box]);
  const halfY = 0.5 * (boxes[box + 3] - boxes[box + 2]);
  const halfZ = 0.5 * (boxes[box + 5] - boxes[box + 4]);
  const centerX = boxes[box] + halfX;
  const centerY = boxes[box + 2] + halfY;
  const centerZ = boxes[box + 4] + halfZ;
  for (let row = 0, m = 16 * actor; row < 3; row++, m++) {
    const x = matrices[m];
    const y = matrices[m + 4];
    const z = matrices[m + 8];
    const center = matrices[m + 12] + x * centerX + y * centerY + z * centerZ;
    const half = Math.abs(x) * halfX + Math.abs(y) * halfY + Math.abs(z) * halfZ;
    out[at + 2 * row] = center - half;
    out[at + 2 * row + 1] = center + half;
  }
}
