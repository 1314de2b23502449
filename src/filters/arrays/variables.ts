/** What a calculator reads on each point or cell. */
import type { FloatArray } from '../../data/array-types.ts';
import { cellSourceOf } from '../../data/cell-source.ts';
import { DataArray } from '../../data/data-array.ts';
import { type Dataset, findArray, pointSourceOf } from '../../data/dataset.ts';
import { type PointSource, readPoint } from '../../data/point-source.ts';
import { CellwrightError, quote } from '../../errors.ts';
import type { Executor } from '../../parallel/executor.ts';
import type { Binding } from '../../sources/evaluate.ts';
import { averageOver } from './average.ts';

export type Place = 'point' | 'cell';

/** A field array with one tuple, such as the time, is the same for every item. */
export function findVariable(input: Dataset, place: Place, name: string): DataArray | undefined {
  const field = input.fieldData.get(name);
  return input[`${place}Data`].get(name) ?? (field?.tupleCount === 1 ? field : undefined);
}

export function positionsOf(executor: Executor, input: Dataset, place: Place): PointSource {
  if (place === 'point') return pointSourceOf(input);
  const points = new DataArray({ name: 'points', values: input.points, components: 3 });
  const incidence = { of: place, cells: cellSourceOf(input), links: undefined };
  const centers = averageOver(executor, incidence, input.cellCount, points) as FloatArray;
  return { explicit: centers, implicit: undefined };
}

export function bind(input: Dataset, place: Place, array: DataArray): Binding {
  const stride = input[`${place}Data`].has(array.name) ? array.components : 0;
  return { values: array.toNumbers(), offset: 0, stride };
}

/** What a calculator's function sees of one point or cell. */
export interface CalculatorItem {
  /** It counts within what the filter is given, which in a pipeline may be a piece or an extent. */
  readonly id: number;
  /** The point, or the mean of the cell's points. */
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The value of an array. Default `component`: 0. */
  value(array: string, component?: number): number;
  /** Every component of an array, in a list that the next item reuses. */
  tuple(array: string): readonly number[];
}

export class Item implements CalculatorItem {
  id = 0;
  readonly #executor: Executor;
  readonly #input: Dataset;
  readonly #place: Place;
  readonly #point = new Float64Array(3);
  readonly #arrays = new Map<string, Binding & { tuple: number[] }>();
  #positions: PointSource | undefined;

  constructor(executor: Executor, input: Dataset, place: Place) {
    this.#executor = executor;
    this.#input = input;
    this.#place = place;
  }

  get x(): number {
    return this.#position()[0];
  }

  get y(): number {
    return this.#position()[1];
  }

  get z(): number {
    return this.#position()[2];
  }

  // These two are bound, so that a function may take them apart in its parameter.
  readonly value = (name: string, component = 0): number => {
    const tuple = this.tuple(name);
    if (tuple[component] !== undefined) return tuple[component];
    throw new CellwrightError(
      'bad-option',
      `Array ${quote(name)} has no component ${component}; it has 0 to ${tuple.length - 1}`,
    );
  };

  readonly tuple = (name: string): readonly number[] => {
    const { values, stride, tuple } = this.#arrays.get(name) ?? this.#open(name);
    for (let k = 0; k < tuple.length; k++) tuple[k] = values?.[this.id * stride + k] ?? 0;
    return tuple;
  };

  #open(name: string): Binding & { tuple: number[] } {
    const [input, place] = [this.#input, this.#place];
    const array = findVariable(input, place, name) ?? findArray(input, name, place).array;
    const opened = { ...bind(input, place, array), tuple: new Array(array.components).fill(0) };
    this.#arrays.set(name, opened);
    return opened;
  }

  #position(): Float64Array {
    this.#positions ??= positionsOf(this.#executor, this.#input, this.#place);
    readPoint(this.#positions, this.id, this.#point, 0);
    return this.#point;
  }
}
