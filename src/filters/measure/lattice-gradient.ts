import { createFrame, invertFrame } from '../../cells/mapping.ts';
import { subtract } from '../../cells/vectors.ts';
import type { Vec3 } from '../../data/bounds.ts';
import { type PointSource, readPoint } from '../../data/point-source.ts';
import { defineKernel } from '../../parallel/executor.ts';

/** A field, and room for the x, y and z derivatives of each of its components. */
export interface GradientField {
  readonly values: Float64Array;
  readonly components: number;
  readonly gradients: Float64Array;
}

interface LatticeArgs extends GradientField {
  /** Where the values are: a grid's points, or its cells' centres. */
  points: PointSource;
  dimensions: Vec3;
}

/** Central differences along the grid's lines, and one-sided ones at its ends. */
export const differenceLattice = defineKernel(
  'differenceLattice',
  (args: LatticeArgs, start, end) => {
    const { points, dimensions, values, components, gradients } = args;
    const [tangents, duals] = [createFrame(), createFrame()];
    const ends = new Float64Array(6);
    const pairs = new Int32Array(6);
    for (let id = start; id < end; id++) {
      let count = 0;
      for (let axis = 0, stride = 1; axis < 3; stride *= dimensions[axis++]) {
        const length = dimensions[axis];
        if (length < 2) continue;
        const index = ((id / stride) | 0) % length;
        pairs[2 * count] = index > 0 ? id - stride : id;
        pairs[2 * count + 1] = index < length - 1 ? id + stride : id;
        readPoint(points, pairs[2 * count], ends, 0);
        readPoint(points, pairs[2 * count + 1], ends, 3);
        subtract(ends, 1, ends, 0, tangents[count++]);
      }
      if (invertFrame(tangents, count, duals) === 0) continue;
      for (let i = 0; i < count; i++) {
        for (let c = 0, at = 3 * components * id; c < components; c++, at += 3) {
          const rise =
            values[components * pairs[2 * i + 1] + c] - values[components * pairs[2 * i] + c];
          for (let k = 0; k < 3; k++) gradients[at + k] += rise * duals[i][k];
        }
      }
    }
  },
);
