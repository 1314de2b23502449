import { listNames } from '../../data/attributes.ts';
import type { Dataset } from '../../data/dataset.ts';
import { CellwrightError } from '../../errors.ts';
import { compileFormula, type Scope } from '../../expression/compile.ts';
import { axisOf, POSITION_SCOPE } from '../../expression/field-function.ts';
import type { Executor } from '../../parallel/executor.ts';
import {
  type Evaluated,
  evaluateFunction,
  evaluateProgram,
  FLOAT_TYPE_OPTION,
  type FloatType,
  type FormulaResult,
} from '../../sources/evaluate.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { passThrough } from './same-cells.ts';
import {
  bind,
  type CalculatorItem,
  findVariable,
  Item,
  type Place,
  positionsOf,
} from './variables.ts';

export interface CalculatorOptions {
  /**
   * A formula over arrays and `x`, `y`, `z` or `coords`, such as `'vonMises(stress) / 1e6'`, or a
   * function. Default: `'mag(coords)'`.
   */
  expression?: string | ((item: CalculatorItem) => FormulaResult);
  /** The name of the new array. Default: `'Result'`. */
  name?: string;
  /** Default: the cells, if a formula uses an array that only they have, and else the points. */
  association?: 'point' | 'cell';
  /** Default: `'float64'`. */
  type?: FloatType;
}

type Resolved = Required<CalculatorOptions>;

function hintFor(input: Dataset, place: Place, name: string): string {
  if (place === 'point' && input.cellData.has(name))
    return 'it is on the cells, so use cellDataToPointData first';
  if (place === 'cell' && input.pointData.has(name))
    return 'it is on the points, so use pointDataToCellData first';
  const [onPoints, onCells] = [input.pointData, input.cellData].map(({ names }) =>
    listNames(names),
  );
  return `the point arrays are ${onPoints}, and the cell arrays are ${onCells}`;
}

function scopeOf(input: Dataset, place: Place): Scope {
  return {
    find: (name) => findVariable(input, place, name) ?? POSITION_SCOPE.find(name),
    hint: (name) => hintFor(input, place, name),
    missingCode: 'unknown-array',
  };
}

function placeOf(input: Dataset, formula: string): Place {
  const onPoints = scopeOf(input, 'point');
  const find: Scope['find'] = (name) => onPoints.find(name) ?? input.cellData.get(name);
  const { inputs } = compileFormula(formula, { ...onPoints, find });
  const onCellsAlone = (name: string): boolean =>
    input.cellData.has(name) && !input.pointData.has(name);
  return inputs.some(({ name }) => onCellsAlone(name)) ? 'cell' : 'point';
}

function resolve(input: Dataset, options: CalculatorOptions): Resolved {
  const { expression = 'mag(coords)', name = 'Result', type = 'float64' } = options;
  const association =
    options.association ?? (typeof expression === 'string' ? placeOf(input, expression) : 'point');
  return { expression, name, association, type };
}

function runFormula(
  executor: Executor,
  input: Dataset,
  text: string,
  options: Resolved,
): Evaluated {
  const { association: place, type } = options;
  const program = compileFormula(text, scopeOf(input, place));
  const bindings = program.inputs.map((variable) => {
    const array = findVariable(input, place, variable.name);
    if (array) return { ...bind(input, place, array), offset: variable.component };
    return { values: undefined, offset: axisOf(variable), stride: 3 };
  });
  const usesPosition = bindings.some(({ values }) => !values);
  const positions = usesPosition ? positionsOf(executor, input, place) : undefined;
  const items = { count: input[`${place}Count`], type };
  return evaluateProgram(executor, items, { program, bindings, positions });
}

function compute(executor: Executor, input: Dataset, options: Resolved): Evaluated {
  const { expression, association: place, type } = options;
  if (typeof expression === 'string') return runFormula(executor, input, expression, options);
  const item = new Item(executor, input, place);
  const resultAt = (id: number): FormulaResult => {
    item.id = id;
    return expression(item);
  };
  const sample = (): FormulaResult => {
    try {
      return resultAt(0);
    } catch (thrown) {
      // An empty input has no item 0, so the function may fail here through no fault of its own.
      if (thrown instanceof CellwrightError) throw thrown;
      return 0;
    }
  };
  return evaluateFunction(executor, { count: input[`${place}Count`], type }, resultAt, sample);
}

function run(input: Dataset, options: CalculatorOptions, executor: Executor): Dataset {
  const resolved = resolve(input, options);
  const { values, components } = compute(executor, input, resolved);
  const output = passThrough(input);
  const role = components === 1 ? 'scalars' : components === 3 ? 'vectors' : undefined;
  output[`${resolved.association}Data`].add({ name: resolved.name, values, components }, role);
  return output;
}

export const calculatorFilter: FilterDefinition<CalculatorOptions> = {
  name: 'calculator',
  summary: 'A new array from a formula over arrays and coordinates',
  options: {
    expression: { kind: 'formula', summary: 'Such as vonMises(stress). Default: mag(coords)' },
    name: { kind: 'text', summary: 'The name of the new array. Default: Result' },
    association: {
      kind: 'choice',
      choices: ['point', 'cell'],
      summary: "Where to compute. Default: where the formula's arrays are",
    },
    type: FLOAT_TYPE_OPTION,
  },
  resolve,
  run,
};

/** Adds an array from a formula or a function. It becomes the active scalars or vectors. */
export const calculator: FilterFunction<CalculatorOptions, Dataset> =
  filterFunction(calculatorFilter);
