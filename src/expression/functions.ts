import type { Algebra, Value } from './algebra.ts';
import type { Operation } from './operations.ts';

export interface FormulaFunction {
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  compile(algebra: Algebra, ...values: Value[]): Value;
}

function takes(count: number, compile: FormulaFunction['compile']): FormulaFunction {
  return { arity: [count, count], compile };
}

function componentwise(operation: Operation, count = 1): FormulaFunction {
  return takes(count, (algebra, ...values) => algebra.map(operation, ...values));
}

/** Of one value, the extreme component; of several, the extreme of each component. */
function extreme(operation: 'min' | 'max'): FormulaFunction {
  return {
    arity: [1, Infinity],
    compile: (algebra, ...values) =>
      values.length === 1 ? algebra.reduce(operation, values[0]) : algebra.fold(operation, values),
  };
}

function principal(algebra: Algebra, tensor: Value): Value {
  const first = algebra.builder.emit('eigenvalues', ...algebra.symmetric(tensor));
  return [first, first + 1, first + 2];
}

function vonMises(algebra: Algebra, tensor: Value): Value {
  const [xx, yy, zz, ...shear] = algebra.symmetric(tensor);
  const differences = algebra.map('subtract', [xx, yy, zz], [yy, zz, xx]);
  const fromNormal = algebra.scale(algebra.dot(differences, differences), 0.5);
  const fromShear = algebra.scale(algebra.dot(shear, shear), 3);
  return algebra.map('sqrt', algebra.map('add', fromNormal, fromShear));
}

function normalize(algebra: Algebra, vector: Value): Value {
  const length = algebra.magnitude(vector);
  return algebra.map('select', length, algebra.map('divide', vector, length), vector);
}

function matmul(algebra: Algebra, tensor: Value, other: Value): Value {
  const columns = other.length === 3 ? [other] : algebra.rows(algebra.transpose(other));
  return algebra.rows(tensor).flatMap((row) => columns.flatMap((c) => algebra.dot(row, c)));
}

const OF_ONE_NUMBER = [
  ...['abs', 'sqrt', 'cbrt', 'exp', 'log', 'log2', 'log10', 'floor', 'ceil', 'round', 'sign'],
  ...['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'isnan'],
] as Operation[];

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map(
  Object.entries({
    ...Object.fromEntries(OF_ONE_NUMBER.map((name) => [name, componentwise(name)])),
    ln: componentwise('log'),
    atan2: componentwise('atan2', 2),
    if: componentwise('select', 3),
    pow: takes(2, (algebra, base, exponent) => algebra.power(base, exponent)),
    min: extreme('min'),
    max: extreme('max'),
    clamp: takes(3, (algebra, value, low, high) =>
      algebra.map('min', algebra.map('max', value, low), high),
    ),
    sum: takes(1, (algebra, value) => algebra.reduce('add', value)),
    mag: takes(1, (algebra, vector) => algebra.magnitude(vector)),
    normalize: takes(1, normalize),
    dot: takes(2, (algebra, a, b) => algebra.dot(a, b)),
    cross: takes(2, (algebra, a, b) => algebra.cross(a, b)),
    vonMises: takes(1, vonMises),
    principal: takes(1, principal),
    tresca: takes(1, (algebra, tensor) => {
      const [greatest, , least] = principal(algebra, tensor);
      return algebra.map('subtract', [greatest], [least]);
    }),
    trace: takes(1, (algebra, t) => algebra.reduce('add', algebra.symmetric(t).slice(0, 3))),
    det: takes(1, (algebra, tensor) => {
      const [a, b, c] = algebra.rows(tensor);
      return algebra.dot(a, algebra.cross(b, c));
    }),
    symmetric: takes(1, (algebra, tensor) => algebra.symmetric(tensor)),
    transpose: takes(1, (algebra, tensor) => algebra.transpose(tensor)),
    matmul: takes(2, matmul),
  }),
);

export interface BinaryOperator {
  /** The higher binds first. */
  readonly precedence: number;
  compile(algebra: Algebra, a: Value, b: Value): Value;
}

function binary(precedence: number, operation: Operation): BinaryOperator {
  return { precedence, compile: (algebra, a, b) => algebra.map(operation, a, b) };
}

export const COMPARISON = 3;

export const OPERATORS: ReadonlyMap<string, BinaryOperator> = new Map(
  Object.entries<BinaryOperator>({
    '||': binary(1, 'or'),
    '&&': binary(2, 'and'),
    '==': binary(COMPARISON, 'equal'),
    '!=': { precedence: COMPARISON, compile: (g, a, b) => g.map('not', g.map('equal', a, b)) },
    '<': binary(COMPARISON, 'less'),
    '<=': binary(COMPARISON, 'atMost'),
    '>': { precedence: COMPARISON, compile: (algebra, a, b) => algebra.map('less', b, a) },
    '>=': { precedence: COMPARISON, compile: (algebra, a, b) => algebra.map('atMost', b, a) },
    '+': binary(4, 'add'),
    '-': binary(4, 'subtract'),
    '*': binary(5, 'multiply'),
    '/': binary(5, 'divide'),
    '%': binary(5, 'remainder'),
  }),
);

export const CONSTANTS: ReadonlyMap<string, readonly number[]> = new Map(
  Object.entries({
    pi: [Math.PI],
    e: [Math.E],
    nan: [NaN],
    inf: [Infinity],
    iHat: [1, 0, 0],
    jHat: [0, 1, 0],
    kHat: [0, 0, 1],
  }),
);
