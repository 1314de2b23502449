import type { Components } from '../components/world.ts';
import { EMPTY_BOUNDS } from '../src/data/bounds.ts';
import { defineKernel } from '../src/parallel/executor.ts';

type Placement = Pick<Components['Transform'], 'position' | 'origin' | 'scale' | 'orientation'>;

export interface TransformArgs extends Placement {
  actors: Readonly<Uint32Array>;
  since: number;
  now: number;
  transformChanged: Float64Array;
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
    const { actors, since, now, matrices } = args;
    for (let i = start; i < end; i++) {
      const actor = actors[i];
      const dataset = args.datasets[actor];
      const moved = args.transformChanged[actor] > since;
      if (moved) {
        composeMatrix(args, actor, matrices);
        args.matrixChanged[actor] = now;
      }
      if (moved || args.boxChanged[dataset] > since) {
        transformBox(args.boxes, 6 * dataset, matrices, 16 * actor, args.worldBoxes, 6 * actor);
        args.worldBoxChanged[actor] = now;
      }
    }
  },
);

const RADIANS_PER_DEGREE = Math.PI / 180;

/** As vtkActor: to the origin, scale, rotate about y, x and z, back, and then to the position. */
function composeMatrix(from: Placement, actor: number, out: Float64Array): void {
  const { position, origin, scale, orientation } = from;
  const v = 3 * actor;
  const m = 16 * actor;
  const sinX = Math.sin(orientation[v] * RADIANS_PER_DEGREE);
  const cosX = Math.cos(orientation[v] * RADIANS_PER_DEGREE);
  const sinY = Math.sin(orientation[v + 1] * RADIANS_PER_DEGREE);
  const cosY = Math.cos(orientation[v + 1] * RADIANS_PER_DEGREE);
  const sinZ = Math.sin(orientation[v + 2] * RADIANS_PER_DEGREE);
  const cosZ = Math.cos(orientation[v + 2] * RADIANS_PER_DEGREE);
  const scaleX = scale[v] || 1;
  const scaleY = scale[v + 1] || 1;
  const scaleZ = scale[v + 2] || 1;
  out[m] = (cosZ * cosY - sinZ * sinX * sinY) * scaleX;
  out[m + 1] = (sinZ * cosY + cosZ * sinX * sinY) * scaleX;
  out[m + 2] = -cosX * sinY * scaleX;
  out[m + 4] = -sinZ * cosX * scaleY;
  out[m + 5] = cosZ * cosX * scaleY;
  out[m + 6] = sinX * scaleY;
  out[m + 8] = (cosZ * sinY + sinZ * sinX * cosY) * scaleZ;
  out[m + 9] = (sinZ * sinY - cosZ * sinX * cosY) * scaleZ;
  out[m + 10] = cosX * cosY * scaleZ;
  for (let row = 0; row < 3; row++) {
    const turnedOrigin =
      out[m + row] * origin[v] +
      out[m + 4 + row] * origin[v + 1] +
      out[m + 8 + row] * origin[v + 2];
    out[m + 12 + row] = position[v + row] + origin[v + row] - turnedOrigin;
  }
}

/** The box around a transformed box: each matrix entry adds its least and its greatest product. */
function transformBox(
  boxes: Float64Array,
  box: number,
  matrices: Float64Array,
  matrix: number,
  out: Float64Array,
  at: number,
): void {
  if (boxes[box] > boxes[box + 1]) {
    out.set(EMPTY_BOUNDS, at);
    return;
  }
  for (let row = 0; row < 3; row++) {
    let min = matrices[matrix + 12 + row];
    let max = min;
    for (let column = 0; column < 3; column++) {
      const entry = matrices[matrix + 4 * column + row];
      const low = entry * boxes[box + 2 * column];
      const high = entry * boxes[box + 2 * column + 1];
      min += Math.min(low, high);
      max += Math.max(low, high);
    }
    out[at + 2 * row] = min;
    out[at + 2 * row + 1] = max;
  }
}
