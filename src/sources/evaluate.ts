/** Fills an array from a compiled formula or from a user's function, a tuple for each item. */
import type { FloatArray, NumberArray } from '../data/array-types.ts';
import { type PointSource, readPoint } from '../data/point-source.ts';
import { CellwrightError, quote } from '../errors.ts';
import { execute } from '../expression/operations.ts';
import { createRegisters, type Program } from '../expression/program.ts';
import type { OptionDefinition } from '../options.ts';
import { defineKernel, type Executor, SHARD_SIZE } from '../parallel/executor.ts';

export type FloatType = 'float32' | 'float64';

export const FLOAT_TYPE_OPTION: OptionDefinition = {
  kind: 'choice',
  choices: ['float32', 'float64'],
  summary: 'The type of the new array. Default: float64',
};

/** What a user's function may return: a number, a truth value, or a vector or tensor. */
export type FormulaResult = number | boolean | ArrayLike<number>;

/** Where a program's input comes from: `values[offset + item * stride]`, or else a coordinate. */
export interface Binding {
  readonly values: NumberArray | undefined;
  /** The axis, for a coordinate. */
  readonly offset: number;
  readonly stride: number;
}

export interface Items {
  readonly count: number;
  readonly type: FloatType;
}

export interface Evaluated {
  readonly values: FloatArray;
  readonly components: number;
}

interface EvaluateArgs {
  readonly program: Program;
  /** One for each of the program's inputs. */
  readonly bindings: readonly Binding[];
  /** Needed if any binding is to a coordinate. */
  readonly positions: PointSource | undefined;
}

/** Enough to hide the cost of choosing each operation, and few enough to stay in the cache. */
const LANES = 256;

export function evaluateProgram(executor: Executor, items: Items, args: EvaluateArgs): Evaluated {
  const components = args.program.outputs.length;
  const values = allocateResult(executor, items, components);
  executor.run(evaluate, { ...args, out: values }, items.count);
  return { values, components };
}

function allocateResult(executor: Executor, { count, type }: Items, width: number): FloatArray {
  return executor.allocate<FloatArray>(
    type === 'float32' ? Float32Array : Float64Array,
    width * count,
  );
}

const evaluate = defineKernel(
  'evaluateFormula',
  (args: EvaluateArgs & { out: FloatArray }, start, end) => {
    const { program, bindings, positions, out } = args;
    const { inputs, instructions, outputs } = program;
    const registers = createRegisters(program, LANES);
    const coords = new Float64Array(3 * LANES);
    for (let first = start; first < end; first += LANES) {
      const count = Math.min(LANES, end - first);
      if (positions) readPoints(positions, first, count, coords);
      for (let k = 0; k < inputs.length; k++) {
        const { values, offset, stride } = bindings[k];
        const to = LANES * inputs[k].register;
        if (values) load(registers, to, count, values, offset + first * stride, stride);
        else load(registers, to, count, coords, offset, 3);
      }
      execute(instructions, registers, LANES, count);
      const width = outputs.length;
      for (let k = 0; k < width; k++)
        store(registers, LANES * outputs[k], count, out, first * width + k, width);
    }
  },
);

function readPoints(points: PointSource, first: number, count: number, out: Float64Array): void {
  for (let i = 0; i < count; i++) readPoint(points, first + i, out, 3 * i);
}

function load(
  r: Float64Array,
  to: number,
  count: number,
  values: NumberArray,
  at: number,
  stride: number,
): void {
  for (let i = 0; i < count; i++) r[to + i] = values[at + i * stride];
}

function store(
  r: Float64Array,
  from: number,
  count: number,
  out: FloatArray,
  at: number,
  stride: number,
): void {
  for (let i = 0; i < count; i++) out[at + i * stride] = r[from + i];
}

/**
 * Calls a function for each item, on this thread. The first result fixes the number of components.
 * @param sample What stands for the first result if there are no items.
 */
export function evaluateFunction(
  executor: Executor,
  items: Items,
  resultAt: (item: number) => FormulaResult,
  sample: () => FormulaResult,
): Evaluated {
  const first = items.count > 0 ? resultAt(0) : sample();
  const components = (typeof first === 'object' && first?.length) || 1;
  const values = allocateResult(executor, items, components);
  for (let item = 0; item < items.count; item++) {
    if (item % SHARD_SIZE === 0) executor.progress(item / items.count);
    const result = item === 0 ? first : resultAt(item);
    if (components === 1 && isNumeric(result)) values[item] = Number(result);
    else if (typeof result !== 'object' || result?.length !== components)
      refuse(result, item, components);
    else {
      for (let k = 0; k < components; k++) {
        if (!isNumeric(result[k])) refuse(result, item, components);
        values[components * item + k] = result[k];
      }
    }
  }
  return { values, components };
}

function isNumeric(value: unknown): value is number | boolean {
  return typeof value === 'number' || typeof value === 'boolean';
}

function refuse(result: unknown, item: number, components: number): never {
  const wanted = components === 1 ? 'a number' : `${components} numbers`;
  throw new CellwrightError(
    'bad-option',
    `The function must return ${wanted} every time, but gave ${quote(String(result))} for id ${item}`,
  );
}
