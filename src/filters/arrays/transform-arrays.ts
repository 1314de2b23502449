import type { mat3 } from 'gl-matrix';
import type { FloatArray, NumberArray } from '../../data/array-types.ts';
import type { Attributes } from '../../data/attributes.ts';
import type { DataArray } from '../../data/data-array.ts';
import { SYMMETRIC_ENTRIES } from '../../expression/algebra.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { isField } from '../choose-array.ts';
import { normalMatrixOf, rotationOf } from './affine.ts';

interface MapArgs {
  readonly m: Float64Array;
  readonly from: NumberArray;
  readonly to: FloatArray;
  readonly width: number;
  readonly normalize: boolean;
}

const mapVectors = defineKernel('mapVectors', ({ m, from, to, normalize }: MapArgs, start, end) => {
  for (let at = 3 * start; at < 3 * end; at += 3) {
    const x = m[0] * from[at] + m[3] * from[at + 1] + m[6] * from[at + 2];
    const y = m[1] * from[at] + m[4] * from[at + 1] + m[7] * from[at + 2];
    const z = m[2] * from[at] + m[5] * from[at + 1] + m[8] * from[at + 2];
    const scale = normalize ? 1 / (Math.sqrt(x * x + y * y + z * z) || 1) : 1;
    to[at] = scale * x;
    to[at + 1] = scale * y;
    to[at + 2] = scale * z;
  }
});

const FULL_ENTRIES = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** m T mᵀ for each tensor T. */
const mapTensors = defineKernel('mapTensors', ({ m, from, to, width }: MapArgs, start, end) => {
  const entries = width === 6 ? SYMMETRIC_ENTRIES : FULL_ENTRIES;
  for (let at = width * start; at < width * end; at += width) {
    for (let i = 0; i < 3; i++) {
      let [a, b, c] = [0, 0, 0];
      for (let k = 0; k < 3; k++) {
        a += m[3 * k + i] * from[at + entries[3 * k]];
        b += m[3 * k + i] * from[at + entries[3 * k + 1]];
        c += m[3 * k + i] * from[at + entries[3 * k + 2]];
      }
      for (let j = 0; j < 3; j++)
        to[at + entries[3 * i + j]] = a * m[j] + b * m[3 + j] + c * m[6 + j];
    }
  }
});

/**
 * Replaces the vectors, normals and tensors among some arrays with transformed ones. Tensors only
 * turn, so that a change of the unit of length leaves a stress as it was.
 * @param all Whether arrays without those roles follow too, if they are floats of the right shape.
 */
export function transformArrays(
  executor: Executor,
  attributes: Attributes,
  linear: mat3,
  all: boolean,
): void {
  const roles = [
    attributes.getRole('vectors'),
    attributes.getRole('normals'),
    attributes.getRole('tensors'),
  ];
  const follows = (array: DataArray): boolean =>
    isField(array) &&
    [3, 6, 9].includes(array.components) &&
    (roles.includes(array) ? array.type !== 'string' : all && array.type.startsWith('float'));
  for (const array of [...attributes].filter(follows)) {
    const { name, components: width, componentNames, tupleCount } = array;
    const normalize = array === roles[1];
    const matrix = width > 3 ? rotationOf(linear) : normalize ? normalMatrixOf(linear) : linear;
    const type = array.type === 'float32' ? Float32Array : Float64Array;
    const to = executor.allocate<FloatArray>(type, width * tupleCount);
    const args = { m: Float64Array.from(matrix), from: array.toNumbers(), to, width, normalize };
    executor.run(width > 3 ? mapTensors : mapVectors, args, tupleCount);
    attributes.add({ name, values: to, components: width, componentNames });
  }
}
