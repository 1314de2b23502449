import { CellwrightError, quote } from '../errors.ts';
import {
  allocateLocal,
  isBigIntArray,
  isFloatArray,
  isTypedArray,
  limitsOf,
  type NumberArray,
  type NumericType,
  numericTypeOf,
  STORAGE,
  type TypedArray,
  type ValueType,
} from './array-types.ts';

export type ArrayValues = TypedArray | readonly string[];

/** The least and the greatest value. */
export type Range = readonly [min: number, max: number];

/** One component of each tuple, by index, or the tuple's Euclidean length. */
export type Component = number | 'magnitude';

export interface DataArrayInit {
  name: string;
  /** Tuples, one after another. A typed array is used as it is, without a copy. */
  values: ArrayValues | readonly number[];
  /** Values in a tuple. Default: 1. */
  components?: number;
  componentNames?: readonly string[];
  /**
   * What to store a plain list of numbers as, or `'bit'` for a `Uint8Array` of zeros and ones.
   * Default: a typed array's own type, and `'float64'` for a list.
   */
  type?: ValueType;
}

/** A named list of tuples: one for each point or cell, or any number in field data. */
export class DataArray {
  readonly name: string;
  readonly values: ArrayValues;
  readonly components: number;
  readonly componentNames: readonly string[] | undefined;
  readonly type: ValueType;
  /** @internal The ranges found so far. They travel with the array between threads. */
  knownRanges = new Map<Component, Range>();

  constructor({ name, values, components = 1, componentNames, type }: DataArrayInit) {
    if (typeof name !== 'string') {
      throw new CellwrightError('bad-data', 'An array needs a name, as in { name, values }');
    }
    this.name = name;
    this.values = toArrayValues(name, values, type);
    this.components = components;
    this.componentNames = componentNames;
    this.type = isTypedArray(this.values) ? numericTypeOf(this.values) : 'string';
    if (type === 'bit' && this.type === 'uint8') this.type = 'bit';
    if (type !== undefined && type !== this.type) {
      throw new CellwrightError('bad-data', `Array ${quote(name)} holds ${this.type}, not ${type}`);
    }
    if (!Number.isInteger(components) || components < 1 || values.length % components !== 0) {
      throw new CellwrightError(
        'bad-data',
        `Array ${quote(name)} has ${values.length} values, which do not make tuples of ${components}`,
      );
    }
  }

  get tupleCount(): number {
    return this.values.length / this.components;
  }

  /** The values as numbers: the array itself, or a `Float64Array` copy of 64-bit integers. */
  toNumbers(): NumberArray {
    const { values } = this;
    if (!isTypedArray(values)) {
      throw new CellwrightError('bad-option', `Array ${quote(this.name)} holds text, not numbers`);
    }
    if (!isBigIntArray(values)) return values;
    const numbers = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) numbers[i] = Number(values[i]);
    return numbers;
  }

  /**
   * One number for each tuple. A one-component array gives its own values, without a copy.
   * @param component Default: the only component, or else the magnitude.
   */
  toScalars(component?: Component): NumberArray {
    const chosen = this.#choose(component);
    const values = this.toNumbers();
    const { components, tupleCount } = this;
    if (components === 1 && chosen === 0) return values;
    const scalars = new Float64Array(tupleCount);
    for (let i = 0; i < tupleCount; i++) {
      scalars[i] =
        chosen === 'magnitude'
          ? magnitude(values, i * components, components)
          : values[i * components + chosen];
    }
    return scalars;
  }

  /**
   * The range of the finite values, or `[NaN, NaN]` if there are none.
   * @param component Default: the only component, or else the magnitude.
   */
  range(component?: Component): Range {
    const chosen = this.#choose(component);
    const range = this.knownRanges.get(chosen) ?? finiteRange(this.toScalars(chosen));
    this.knownRanges.set(chosen, range);
    return range;
  }

  /** An array of the same name, type and components over other values. */
  withValues(values: ArrayValues): DataArray {
    const { name, components, componentNames, type } = this;
    return new DataArray({ name, values, components, componentNames, type });
  }

  #choose(component: Component | undefined): Component {
    if (component === undefined) return this.components === 1 ? 0 : 'magnitude';
    if (component === 'magnitude') return component;
    if (Number.isInteger(component) && component >= 0 && component < this.components) {
      return component;
    }
    throw new CellwrightError(
      'bad-option',
      `Array ${quote(this.name)} has no component ${component}; it has 0 to ${this.components - 1}`,
    );
  }
}

function toArrayValues(
  name: string,
  values: DataArrayInit['values'],
  type: ValueType | undefined,
): ArrayValues {
  if (isTypedArray(values)) return values;
  // Unlike `every`, `includes` sees the holes of a sparse list.
  if (Array.isArray(values) && !values.includes(undefined)) {
    const items: readonly unknown[] = values;
    if (type !== 'string' && items.every((item) => typeof item === 'number')) {
      return storeNumbers(name, items, type ?? 'float64');
    }
    if (items.every((item) => typeof item === 'string')) return items;
  }
  throw new CellwrightError(
    'bad-data',
    `Array ${quote(name)} must be a typed array, or a flat list of numbers or of strings`,
  );
}

function storeNumbers(name: string, numbers: readonly number[], type: NumericType): TypedArray {
  if (!Object.hasOwn(STORAGE, type)) {
    const types = Object.keys(STORAGE).join(', ');
    throw new CellwrightError('bad-data', `The type of ${quote(name)} must be one of ${types}`);
  }
  const values = allocateLocal(STORAGE[type], numbers.length);
  const [least, most] = limitsOf(type);
  const whole = !isFloatArray(values);
  const wide = isBigIntArray(values);
  for (let i = 0; i < numbers.length; i++) {
    const value = numbers[i];
    if (whole && !(Number.isInteger(value) && value >= least && value <= most)) {
      throw new CellwrightError('bad-data', `Array ${quote(name)} cannot hold ${value} as ${type}`);
    }
    values[i] = wide ? BigInt(value) : value;
  }
  return values;
}

function magnitude(values: NumberArray, start: number, components: number): number {
  let sum = 0;
  for (let i = start; i < start + components; i++) sum += values[i] * values[i];
  return Math.sqrt(sum);
}

function finiteRange(values: NumberArray): Range {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < min && value !== -Infinity) min = value;
    if (value > max && value !== Infinity) max = value;
  }
  return min <= max ? [min, max] : [NaN, NaN];
}
