import type { Components } from '../components/world.ts';
import { defineKernel } from '../src/parallel/executor.ts';
import { findTurns, turns } from './find-turns.ts';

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
  turnedTicks: Float64Array;
  worldBoxes: Float64Array;
  worldBoxChanged: Float64Array;
}

export const transformActors = defineKernel('transformActors', (args: TransformArgs, start, end) =>
  place(args, args.actors, start, end, Goal.Bounds),
);

/** How far `place` goes: to the matrix of a `Transform` alone, to the world matrix, or on to the box. */
export const Goal = { OwnMatrix: 0, WorldMatrix: 1, Bounds: 2 } as const;

/**
 * Derives what is out of date for some entities, whose parents must have been placed. As in vtkActor:
 * to the origin, scale, rotate about y, x and z, back, and then to the position.
 *
 * Its time goes with the number of array accesses, so it is one loop that keeps a matrix in
 * variables. Split into a function for each step, it takes twice as long.
 */
export function place(
  args: TransformArgs,
  entities: Readonly<Uint32Array>,
  start: number,
  end: number,
  goal: number,
): void {
  const { since, now, position, origin, scale, orientation, transformChanged } = args;
  const { parents, hasMatrix, matrices: out, matrixChanged, turnedTicks } = args;
  const { datasets, boxChanged, worldBoxes, worldBoxChanged } = args;
  let dataset = -1;
  let isEmpty = false;
  let anyTurned = false;
  for (let i = start; i < end; i++) {
    const entity = entities[i];
    const isNested = goal !== Goal.OwnMatrix && (parents[entity] | hasMatrix[entity]) !== 0;
    const moved =
      transformChanged[entity] > since ||
      goal === Goal.OwnMatrix ||
      (isNested && outerMoved(args, entity));
    if (!moved) {
      if (goal === Goal.Bounds && boxChanged[datasets[entity]] > since) transformBox(args, entity);
      continue;
    }
    const v = 3 * entity;
    const m = 16 * entity;
    let xx = scale[v] || 1;
    let yy = scale[v + 1] || 1;
    let zz = scale[v + 2] || 1;
    let xy = 0;
    let xz = 0;
    let yx = 0;
    let yz = 0;
    let zx = 0;
    let zy = 0;
    if (orientation[v] !== 0 || orientation[v + 1] !== 0 || orientation[v + 2] !== 0) {
      findTurns(orientation, v);
      const sinX = turns[0];
      const cosX = turns[1];
      const sinY = turns[2];
      const cosY = turns[3];
      const sinZ = turns[4];
      const cosZ = turns[5];
      xy = (sinZ * cosY + cosZ * sinX * sinY) * xx;
      xz = -cosX * sinY * xx;
      xx *= cosZ * cosY - sinZ * sinX * sinY;
      yx = -sinZ * cosX * yy;
      yz = sinX * yy;
      yy *= cosZ * cosX;
      zx = (cosZ * sinY + sinZ * sinX * cosY) * zz;
      zy = (sinZ * sinY - cosZ * sinX * cosY) * zz;
      zz *= cosX * cosY;
    }
    // biome-ignore format: a matrix
    if (
      isNested ||
      out[m] !== xx || out[m + 1] !== xy || out[m + 2] !== xz ||
      out[m + 4] !== yx || out[m + 5] !== yy || out[m + 6] !== yz ||
      out[m + 8] !== zx || out[m + 9] !== zy || out[m + 10] !== zz
    ) {
      out[m] = xx; out[m + 1] = xy; out[m + 2] = xz;
      out[m + 4] = yx; out[m + 5] = yy; out[m + 6] = yz;
      out[m + 8] = zx; out[m + 9] = zy; out[m + 10] = zz;
      turnedTicks[entity] = now;
      anyTurned = true;
    }
    let x = origin[v];
    let y = origin[v + 1];
    let z = origin[v + 2];
    const toX = position[v] + (x - (xx * x + yx * y + zx * z));
    const toY = position[v + 1] + (y - (xy * x + yy * y + zy * z));
    const toZ = position[v + 2] + (z - (xz * x + yz * y + zz * z));
    out[m + 12] = toX;
    out[m + 13] = toY;
    out[m + 14] = toZ;
    matrixChanged[entity] = now;
    if (isNested) applyOuter(args, entity, out, m);
    if (goal !== Goal.Bounds) continue;

    if (datasets[entity] !== dataset) {
      dataset = datasets[entity];
      isEmpty = !readBox(args.boxes, dataset);
    }
    if (isNested || isEmpty) {
      transformBox(args, entity);
      continue;
    }
    x = own[0];
    y = own[1];
    z = own[2];
    const centerX = toX + xx * x + yx * y + zx * z;
    const centerY = toY + xy * x + yy * y + zy * z;
    const centerZ = toZ + xz * x + yz * y + zz * z;
    x = own[3];
    y = own[4];
    z = own[5];
    const halfX = Math.abs(xx) * x + Math.abs(yx) * y + Math.abs(zx) * z;
    const halfY = Math.abs(xy) * x + Math.abs(yy) * y + Math.abs(zy) * z;
    const halfZ = Math.abs(xz) * x + Math.abs(yz) * y + Math.abs(zz) * z;
    const box = 6 * entity;
    worldBoxes[box] = centerX - halfX;
    worldBoxes[box + 1] = centerX + halfX;
    worldBoxes[box + 2] = centerY - halfY;
    worldBoxes[box + 3] = centerY + halfY;
    worldBoxes[box + 4] = centerZ - halfZ;
    worldBoxes[box + 5] = centerZ + halfZ;
    worldBoxChanged[entity] = now;
  }
  if (anyTurned) turnedTicks[0] = now;
}

/** The centre and the half sides of a dataset's box. */
const own = new Float64Array(6);

/** Sets `own`, and returns whether the box holds anything. */
function readBox(boxes: Float64Array, dataset: number): boolean {
  for (let axis = 0, at = 6 * dataset; axis < 3; axis++, at += 2) {
    own[3 + axis] = 0.5 * (boxes[at + 1] - boxes[at]);
    own[axis] = boxes[at] + own[3 + axis];
  }
  return own[3] >= 0;
}

function outerMoved(args: TransformArgs, entity: number): boolean {
  const parent = args.parents[entity];
  return (
    (parent !== 0 && args.matrixChanged[parent] > args.since) ||
    (args.hasMatrix[entity] === 1 && args.userMatrixChanged[entity] > args.since)
  );
}

/** Applies an entity's user matrix, and then its assembly's, to the matrix at `out[at]`. */
function applyOuter(args: TransformArgs, entity: number, out: Float64Array, at: number): void {
  const parent = args.parents[entity];
  if (args.hasMatrix[entity]) premultiply(args.userMatrices, 16 * entity, out, at);
  if (parent !== 0) premultiply(args.matrices, 16 * parent, out, at);
}

/** From the frame that an entity's `Transform` is in to the world's. */
export function outerMatrix(out: Float64Array, args: TransformArgs, entity: number): Float64Array {
  for (let i = 0; i < 16; i++) out[i] = i % 5 === 0 ? 1 : 0;
  applyOuter(args, entity, out, 0);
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
