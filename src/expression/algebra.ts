import type { Operation } from './operations.ts';
import type { ProgramBuilder } from './program.ts';

/** A scalar, a vector or a tensor: the register of each component. */
export type Value = readonly number[];

/** Where each entry of a 3 × 3 matrix lies in a symmetric tensor: xx, yy, zz, xy, yz, xz. */
export const SYMMETRIC_ENTRIES: readonly number[] = [0, 3, 5, 3, 1, 4, 5, 4, 2];

const AXES = [0, 1, 2];

/** Arithmetic on whole values, written out as instructions on their components. */
export class Algebra {
  readonly builder: ProgramBuilder;
  /** Reports a mistake at the operator or the function that is being compiled. */
  readonly fail: (problem: string) => never;

  constructor(builder: ProgramBuilder, fail: (problem: string) => never) {
    this.builder = builder;
    this.fail = fail;
  }

  number(...values: number[]): Value {
    return values.map((value) => this.builder.constant(value));
  }

  /** Applies an operation to each component. A scalar goes with every one of them. */
  map(operation: Operation, ...values: Value[]): Value {
    const width = Math.max(...values.map(({ length }) => length));
    const odd = values.find(({ length }) => length !== 1 && length !== width);
    if (odd) this.fail(`${width} components cannot be paired with ${odd.length}`);
    return Array.from({ length: width }, (_, k) =>
      this.builder.emit(operation, ...values.map((value) => value[k % value.length])),
    );
  }

  fold(operation: Operation, values: readonly Value[]): Value {
    return values.reduce((a, b) => this.map(operation, a, b));
  }

  /** Joins a value's components into one. */
  reduce(operation: Operation, value: Value): Value {
    return [value.reduce((a, b) => this.builder.emit(operation, a, b))];
  }

  scale(value: Value, factor: number): Value {
    return this.map('multiply', value, this.number(factor));
  }

  power(base: Value, exponent: Value): Value {
    const known = exponent.length === 1 ? this.builder.valueOf(exponent[0]) : NaN;
    if (known !== 2 && known !== 3 && known !== 4) return this.map('pow', base, exponent);
    return this.fold('multiply', new Array(known).fill(base));
  }

  dot(a: Value, b: Value): Value {
    if (a.length !== b.length)
      this.fail(`${a.length} components cannot be paired with ${b.length}`);
    return this.reduce('add', this.map('multiply', a, b));
  }

  magnitude(value: Value): Value {
    return this.map('sqrt', this.dot(value, value));
  }

  cross(a: Value, b: Value): Value {
    if (a.length !== 3 || b.length !== 3) this.fail('cross takes vectors of 3 components');
    const turned = (v: Value, by: number): Value => AXES.map((axis) => v[(axis + by) % 3]);
    return this.map(
      'subtract',
      this.map('multiply', turned(a, 1), turned(b, 2)),
      this.map('multiply', turned(a, 2), turned(b, 1)),
    );
  }

  /** The nine entries of a tensor, row by row. */
  matrix(tensor: Value): Value {
    if (tensor.length === 6) return SYMMETRIC_ENTRIES.map((entry) => tensor[entry]);
    if (tensor.length === 9) return tensor;
    return this.fail(`a tensor has 6 or 9 components, and this has ${tensor.length}`);
  }

  rows(tensor: Value): Value[] {
    const matrix = this.matrix(tensor);
    return AXES.map((row) => matrix.slice(3 * row, 3 * row + 3));
  }

  transpose(tensor: Value): Value {
    const rows = this.rows(tensor);
    return tensor.length === 6 ? tensor : AXES.flatMap((column) => rows.map((row) => row[column]));
  }

  /** The six components of a tensor's symmetric part. */
  symmetric(tensor: Value): Value {
    if (tensor.length === 6) return tensor;
    const m = this.matrix(tensor);
    const sums = this.map('add', [m[1], m[5], m[2]], [m[3], m[7], m[6]]);
    return [m[0], m[4], m[8], ...this.scale(sums, 0.5)];
  }
}
