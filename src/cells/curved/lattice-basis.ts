/**
 * Lagrange polynomials on evenly spaced nodes, or Bernstein's. Each is a product of one factor for
 * each barycentric coordinate of a simplex (Silvester, 1969), and one for each further axis.
 */
import type { Numbers } from '../vectors.ts';
import type { Degrees, Node } from './node-order.ts';

/** Shape functions that depend on parametric coordinates alone. */
export interface NodalBasis {
  /** One weight a node. */
  weights(p: Numbers, out: Float64Array): void;
  /** Three values a node: the derivatives of its weight by r, s and t. */
  slopes(p: Numbers, out: Float64Array): void;
}

export class LatticeBasis implements NodalBasis {
  readonly #degrees: Int32Array;
  readonly #simplexAxes: number;
  readonly #isBezier: boolean;
  /** The length of a row of the tables. Their rows are for r, s, t, the rest of 1, and scratch. */
  readonly #row: number;
  readonly #values: Float64Array;
  readonly #slopes: Float64Array;
  /** For each node, the places in the tables of its four factors. */
  readonly #factors: Int32Array;

  constructor(nodes: readonly Node[], degrees: Degrees, simplexAxes: number, isBezier: boolean) {
    const row = Math.max(...degrees) + 1;
    this.#degrees = Int32Array.from(degrees);
    this.#simplexAxes = simplexAxes;
    this.#isBezier = isBezier;
    this.#row = row;
    this.#values = new Float64Array(5 * row).fill(1);
    this.#slopes = new Float64Array(5 * row);
    const restOf = (node: Node): number =>
      node.slice(0, simplexAxes).reduce((rest, step) => rest - step, simplexAxes && degrees[0]);
    this.#factors = Int32Array.from(
      nodes.flatMap((node) => [...node, restOf(node)].map((step, axis) => axis * row + step)),
    );
  }

  weights(p: Numbers, out: Float64Array): void {
    this.#tabulate(p);
    const values = this.#values;
    const f = this.#factors;
    for (let node = 0, at = 0; at < f.length; node++, at += 4) {
      out[node] = values[f[at]] * values[f[at + 1]] * values[f[at + 2]] * values[f[at + 3]];
    }
  }

  slopes(p: Numbers, out: Float64Array): void {
    this.#tabulate(p);
    const values = this.#values;
    const slopes = this.#slopes;
    const f = this.#factors;
    const isSolid = this.#simplexAxes === 3;
    for (let to = 0, at = 0; at < f.length; to += 3, at += 4) {
      const r = values[f[at]];
      const s = values[f[at + 1]];
      const t = values[f[at + 2]];
      const rest = values[f[at + 3]];
      const byRest = r * s * t * slopes[f[at + 3]];
      out[to] = slopes[f[at]] * s * t * rest - byRest;
      out[to + 1] = r * slopes[f[at + 1]] * t * rest - byRest;
      out[to + 2] = r * s * slopes[f[at + 2]] * rest - (isSolid ? byRest : 0);
    }
  }

  #tabulate(p: Numbers): void {
    const values = this.#values;
    const slopes = this.#slopes;
    const row = this.#row;
    let rest = 1;
    for (let axis = 0; axis < 3; axis++) {
      const degree = this.#degrees[axis];
      this.#fillRow(axis * row, degree, p[axis]);
      if (axis < this.#simplexAxes) rest -= p[axis];
      else if (degree > 0) {
        this.#fillRow(4 * row, degree, 1 - p[axis]);
        for (let at = axis * row, far = 4 * row + degree; far >= 4 * row; at++, far--) {
          slopes[at] = slopes[at] * values[far] - values[at] * slopes[far];
          values[at] *= values[far];
        }
      }
    }
    if (this.#simplexAxes > 0) this.#fillRow(3 * row, this.#degrees[0], rest);
  }

  /**
   * Entry `m` is 0 at the first `m` steps of `x`, and 1 at the next. For Bernstein it is the `m`th
   * power over `m` factorial, and the last two rows carry the factorial of the degree.
   */
  #fillRow(at: number, degree: number, x: number): void {
    const isBezier = this.#isBezier;
    const rate = isBezier ? 1 : degree;
    let value = 1;
    let slope = 0;
    for (let m = 2; isBezier && at >= 3 * this.#row && m <= degree; m++) value *= m;
    this.#values[at] = value;
    this.#slopes[at] = 0;
    for (let m = 1; m <= degree; m++) {
      const factor = isBezier ? x : degree * x - (m - 1);
      slope = (slope * factor + value * rate) / m;
      value = (value * factor) / m;
      this.#values[at + m] = value;
      this.#slopes[at + m] = slope;
    }
  }
}
