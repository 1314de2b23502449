/**
 * Shape functions for nodes that are not a full lattice. The space that they span is written as
 * words, each a product of the linear factors below or a difference of two such, and the functions
 * follow from the nodes.
 */
import type { Numbers } from '../vectors.ts';
import type { NodalBasis } from './lattice-basis.ts';
import { invertMatrix, SparseMatrix } from './matrix.ts';
import type { Degrees, Node } from './node-order.ts';

/** The coefficients of r, s and t, and the constant. */
const FACTORS: Readonly<Record<string, readonly number[]>> = {
  1: [0, 0, 0, 1],
  r: [1, 0, 0, 0],
  s: [0, 1, 0, 0],
  t: [0, 0, 1, 0],
  R: [-1, 0, 0, 1],
  S: [0, -1, 0, 1],
  T: [0, 0, -1, 1],
  u: [2, 0, 0, -1],
  v: [0, 2, 0, -1],
  a: [-1, -1, 0, 1],
  b: [-1, -1, -1, 1],
};

/** Each word of one list times each of another. */
export function times(left: string, right: string): string {
  const words = right.split(' ');
  return left.replace(/\S+/g, (word) => words.map((other) => word + other).join(' '));
}

/** The highest degree along each axis; over the axes of a simplex, the highest total degree. */
export function degreesOfSpace(space: string, simplexAxes: number): Degrees {
  const along = (axis: number): number => {
    const [from, to] = axis < simplexAxes ? [0, simplexAxes] : [axis, axis + 1];
    const varies = (letter: string): boolean => FACTORS[letter].slice(from, to).some(Boolean);
    return Math.max(...space.split(/[ -]/).map((word) => [...word].filter(varies).length));
  };
  return [along(0), along(1), along(2)];
}

export class ProductBasis implements NodalBasis {
  readonly #factors: Float64Array;
  /** Where the factors of each word end. */
  readonly #ends: Int32Array;
  /** The value of each word, and its derivatives by r, s and t. */
  readonly #terms: readonly Float64Array[];
  readonly #coefficients: SparseMatrix;

  /** @param nodes Parametric coordinates, as many as the space has words. */
  constructor(nodes: readonly Node[], space: string) {
    const differences = space.split(' ').map((word) => word.split('-'));
    const words = differences.flat().map((word) => word.replaceAll('1', ''));
    const owners = differences.flatMap((parts, owner) => parts.map(() => owner));
    const signs = differences.flatMap((parts) => parts.map((_, i) => (i === 0 ? 1 : -1)));
    this.#factors = Float64Array.from([...words.join('')].flatMap((letter) => FACTORS[letter]));
    this.#ends = Int32Array.from(words, (_, i) => 4 * words.slice(0, i + 1).join('').length);
    this.#terms = [0, 1, 2, 3].map(() => new Float64Array(words.length));
    const atNodes = differences.map(() => nodes.map(() => 0));
    for (const [i, node] of nodes.entries()) {
      for (const [word, value] of this.#evaluate(node).entries()) {
        atNodes[owners[word]][i] += signs[word] * value;
      }
    }
    this.#coefficients = new SparseMatrix(
      invertMatrix(atNodes).map((row) => owners.map((owner, word) => signs[word] * row[owner])),
    );
  }

  weights(p: Numbers, out: Float64Array): void {
    this.#coefficients.apply(this.#evaluate(p), out);
  }

  slopes(p: Numbers, out: Float64Array): void {
    this.#evaluate(p);
    for (let k = 0; k < 3; k++) this.#coefficients.apply(this.#terms[k + 1], out, k, 3);
  }

  #evaluate(p: Numbers): Float64Array {
    const factors = this.#factors;
    const ends = this.#ends;
    const terms = this.#terms;
    const r = p[0];
    const s = p[1];
    const t = p[2] ?? 0;
    for (let word = 0, at = 0; word < ends.length; word++) {
      let value = 1;
      let byR = 0;
      let byS = 0;
      let byT = 0;
      for (; at < ends[word]; at += 4) {
        const factor =
          factors[at] * r + factors[at + 1] * s + factors[at + 2] * t + factors[at + 3];
        byR = byR * factor + value * factors[at];
        byS = byS * factor + value * factors[at + 1];
        byT = byT * factor + value * factors[at + 2];
        value *= factor;
      }
      terms[0][word] = value;
      terms[1][word] = byR;
      terms[2][word] = byS;
      terms[3][word] = byT;
    }
    return terms[0];
  }
}
