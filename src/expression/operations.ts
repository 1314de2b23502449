/**
 * The operations of a program. Each works on a batch of tuples, so that the cost of choosing the
 * operation is shared among them. `r` holds the registers; `to`, `a` and `b` are where some start.
 */
import { eigenvalues } from './eigenvalues.ts';

type Loop = (r: Float64Array, count: number, to: number, a: number, b: number) => void;

function each(compute: (a: number, b: number) => number): Loop {
  return (r, count, to, a, b) => {
    for (let i = 0; i < count; i++) r[to + i] = compute(r[a + i], r[b + i]);
  };
}

/** Functions that cost much more than a call, or that formulas seldom use. */
const CALLED = {
  tan: each(Math.tan),
  asin: each(Math.asin),
  acos: each(Math.acos),
  atan: each(Math.atan),
  sinh: each(Math.sinh),
  cosh: each(Math.cosh),
  tanh: each(Math.tanh),
  exp: each(Math.exp),
  log: each(Math.log),
  log2: each(Math.log2),
  log10: each(Math.log10),
  cbrt: each(Math.cbrt),
  floor: each(Math.floor),
  ceil: each(Math.ceil),
  round: each((a) => Math.sign(a) * Math.round(Math.abs(a))),
  sign: each(Math.sign),
  isnan: each((a) => Number(Number.isNaN(a))),
  atan2: each(Math.atan2),
  pow: each(Math.pow),
  remainder: each((a, b) => a % b),
  equal: each((a, b) => Number(a === b)),
  less: each((a, b) => Number(a < b)),
  atMost: each((a, b) => Number(a <= b)),
  and: each((a, b) => Number(Boolean(a && b))),
  or: each((a, b) => Number(Boolean(a || b))),
  not: each((a) => Number(!a)),
} as const;

export type Operation =
  | keyof typeof CALLED
  | ('add' | 'subtract' | 'multiply' | 'divide' | 'min' | 'max')
  | ('abs' | 'sqrt' | 'sin' | 'cos' | 'select' | 'eigenvalues');

/** `eigenvalues` writes three registers from `target` on, and the others one. */
export interface Instruction {
  readonly operation: Operation;
  readonly target: number;
  readonly operands: readonly number[];
}

/** Runs instructions on the first `count` lanes of registers that are `lanes` long. */
export function execute(
  instructions: readonly Instruction[],
  r: Float64Array,
  lanes: number,
  count: number,
): void {
  for (let step = 0; step < instructions.length; step++) {
    const { operation, target, operands } = instructions[step];
    const to = lanes * target;
    const a = lanes * operands[0];
    const b = lanes * operands[operands.length - 1];
    switch (operation) {
      case 'multiply':
        for (let i = 0; i < count; i++) r[to + i] = r[a + i] * r[b + i];
        break;
      case 'add':
        for (let i = 0; i < count; i++) r[to + i] = r[a + i] + r[b + i];
        break;
      case 'subtract':
        for (let i = 0; i < count; i++) r[to + i] = r[a + i] - r[b + i];
        break;
      case 'divide':
        for (let i = 0; i < count; i++) r[to + i] = r[a + i] / r[b + i];
        break;
      case 'sqrt':
        for (let i = 0; i < count; i++) r[to + i] = Math.sqrt(r[a + i]);
        break;
      case 'abs':
        for (let i = 0; i < count; i++) r[to + i] = Math.abs(r[a + i]);
        break;
      case 'min':
        for (let i = 0; i < count; i++) r[to + i] = Math.min(r[a + i], r[b + i]);
        break;
      case 'max':
        for (let i = 0; i < count; i++) r[to + i] = Math.max(r[a + i], r[b + i]);
        break;
      case 'sin':
        sines(r, count, to, a);
        break;
      case 'cos':
        cosines(r, count, to, a);
        break;
      case 'select':
        select(r, count, to, a, lanes * operands[1], b);
        break;
      case 'eigenvalues':
        principalValues(r, count, to, operands, lanes);
        break;
      default:
        CALLED[operation](r, count, to, a, b);
    }
  }
}

/** Along a row of a grid, two of the three coordinates repeat, and so do their sines. */
function sines(r: Float64Array, count: number, to: number, a: number): void {
  for (let i = 0; i < count; i++) {
    r[to + i] = i > 0 && Object.is(r[a + i], r[a + i - 1]) ? r[to + i - 1] : Math.sin(r[a + i]);
  }
}

function cosines(r: Float64Array, count: number, to: number, a: number): void {
  for (let i = 0; i < count; i++) {
    r[to + i] = i > 0 && r[a + i] === r[a + i - 1] ? r[to + i - 1] : Math.cos(r[a + i]);
  }
}

function select(
  r: Float64Array,
  count: number,
  to: number,
  test: number,
  yes: number,
  no: number,
): void {
  for (let i = 0; i < count; i++) r[to + i] = r[test + i] ? r[yes + i] : r[no + i];
}

const tensor = new Float64Array(6);

function principalValues(
  r: Float64Array,
  count: number,
  to: number,
  operands: readonly number[],
  lanes: number,
): void {
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < 6; k++) tensor[k] = r[lanes * operands[k] + i];
    const values = eigenvalues(tensor);
    for (let k = 0; k < 3; k++) r[to + lanes * k + i] = values[k];
  }
}
