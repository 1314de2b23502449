import {
  type Allocate,
  type FloatArray,
  isBigIntArray,
  isFloatArray,
  limitsOf,
  type NumericType,
  STORAGE,
  type TypedArray,
} from '../../data/array-types.ts';
import { type Association, ROLES, type Role } from '../../data/attributes.ts';
import type { Range } from '../../data/data-array.ts';
import type { Dataset } from '../../data/dataset.ts';
import { CellwrightError } from '../../errors.ts';
import { wholeNumber } from '../../options.ts';
import type { Executor } from '../../parallel/executor.ts';
import { createRandom, type Random, writeUnitVector } from '../../sources/random.ts';
import { FINITE_RANGE, SEED_OPTION } from '../../sources/shape-options.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { passThrough } from './same-cells.ts';

/** An array with a role, or a plain one. */
export type RandomAttribute = Role | 'array';

export interface RandomAttributesOptions {
  /** What to make. Default: `'scalars'`. */
  attributes?: RandomAttribute | 'all' | readonly RandomAttribute[];
  /** Where to put it. Default: `'point'`. */
  association?: Association | 'all';
  /** Normals are floats whatever this says. Default: `'float32'`. */
  type?: NumericType;
  /** Of scalars and plain arrays, and up to 3 of texture coordinates. Default: 1, and 2 for those. */
  components?: number;
  /** The least and the greatest value. Default: `[0, 1]`. */
  range?: Range;
  /** The length of arrays in field data. Default: 1. */
  tupleCount?: number;
  /** The same seed gives the same values. Default: 0. */
  seed?: number;
}

const ATTRIBUTES: readonly RandomAttribute[] = [...ROLES, 'array'];
const ASSOCIATIONS: readonly Association[] = ['point', 'cell', 'field'];
/** The entries below the diagonal of a 3 × 3 matrix, each with its twin above. */
const TWINS = [
  [3, 1],
  [6, 2],
  [7, 5],
];

function resolve(
  _: Dataset,
  options: RandomAttributesOptions,
): Required<Omit<RandomAttributesOptions, 'components'>> & RandomAttributesOptions {
  const { attributes = 'scalars', association = 'point', type = 'float32', components } = options;
  const { range = [0, 1], tupleCount = 1, seed = 0 } = options;
  return { attributes, association, type, components, range, tupleCount, seed };
}

function componentsOf(attribute: RandomAttribute, chosen: number | undefined): number {
  if (attribute === 'vectors' || attribute === 'normals') return 3;
  if (attribute === 'tensors') return 9;
  return attribute === 'textureCoords' ? Math.min(chosen ?? 2, 3) : (chosen ?? 1);
}

/** Whole numbers are drawn from those in the range that the type can hold, both ends included. */
function fillUniform(
  values: TypedArray,
  type: NumericType,
  [min, max]: Range,
  random: Random,
): void {
  if (isFloatArray(values)) {
    for (let i = 0; i < values.length; i++) values[i] = min + (max - min) * random();
    return;
  }
  const limits = limitsOf(type);
  const least = Math.max(Math.ceil(min), limits[0]);
  const most = Math.min(Math.floor(max), limits[1]);
  if (least > most) {
    throw new CellwrightError('bad-option', `The type ${type} has no value from ${min} to ${max}`);
  }
  const wide = isBigIntArray(values);
  for (let i = 0; i < values.length; i++) {
    const value = least + Math.floor((most - least + 1) * random());
    values[i] = wide ? BigInt(value) : value;
  }
}

function randomNormals(
  allocate: Allocate,
  type: NumericType,
  count: number,
  random: Random,
): FloatArray {
  const values = allocate<FloatArray>(type === 'float64' ? Float64Array : Float32Array, 3 * count);
  for (let at = 0; at < values.length; at += 3) writeUnitVector(random, values, at);
  return values;
}

function symmetrize(tensors: TypedArray): void {
  for (let at = 0; at < tensors.length; at += 9) {
    for (const [below, above] of TWINS) tensors[at + below] = tensors[at + above];
  }
}

function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

function run(input: Dataset, given: RandomAttributesOptions, executor: Executor): Dataset {
  const options = resolve(input, given);
  const { type, range, seed } = options;
  const output = passThrough(input);
  const wanted = [options.attributes].flat();
  const counts = { point: input.pointCount, cell: input.cellCount, field: options.tupleCount };
  for (const [row, association] of ASSOCIATIONS.entries()) {
    if (options.association !== 'all' && options.association !== association) continue;
    for (const [column, attribute] of ATTRIBUTES.entries()) {
      if (!wanted.includes('all') && !wanted.includes(attribute)) continue;
      // With a stream of its own, an array is the same whichever others are made.
      const random = createRandom(seed, row * ATTRIBUTES.length + column);
      const name = `Random${capitalized(association)}${capitalized(attribute)}`;
      const components = componentsOf(attribute, options.components);
      const attributes = output[`${association}Data`];
      if (attribute === 'normals') {
        const values = randomNormals(executor.allocate, type, counts[association], random);
        attributes.add({ name, values, components }, attribute);
        continue;
      }
      const values = executor.allocate(STORAGE[type], components * counts[association]);
      fillUniform(values, type, range, random);
      if (attribute === 'tensors') symmetrize(values);
      attributes.add(
        { name, values, components, type },
        attribute === 'array' ? undefined : attribute,
      );
    }
  }
  return output;
}

export const randomAttributesFilter: FilterDefinition<RandomAttributesOptions> = {
  name: 'randomAttributes',
  summary: 'Seeded random arrays, for tests and trials',
  options: {
    attributes: {
      kind: 'names',
      only: {
        expected: `all, or some of ${ATTRIBUTES.join(', ')}`,
        accepts: (value) =>
          [value].flat().every((name) => name === 'all' || ATTRIBUTES.includes(name as Role)),
      },
      summary: `Some of ${ATTRIBUTES.join(', ')}, or all. Default: scalars`,
    },
    association: {
      kind: 'choice',
      choices: [...ASSOCIATIONS, 'all'],
      summary: 'Where to put them. Default: point',
    },
    type: { kind: 'choice', choices: Object.keys(STORAGE), summary: 'The type. Default: float32' },
    components: {
      kind: 'number',
      only: wholeNumber(1),
      summary: 'Of scalars, plain arrays and texture coordinates. Default: 1, 1 and 2',
    },
    range: {
      kind: 'range',
      only: FINITE_RANGE,
      summary: 'The least and the greatest value. Default: 0,1',
    },
    tupleCount: {
      kind: 'number',
      only: wholeNumber(0),
      summary: 'The length of field arrays. Default: 1',
    },
    seed: SEED_OPTION,
  },
  // Values follow from ids, which each piece would count afresh.
  needsWhole: true,
  resolve,
  run,
};

/** Adds seeded random arrays, with names such as `RandomPointScalars`, and gives them their roles. */
export const randomAttributes: FilterFunction<RandomAttributesOptions, Dataset> =
  filterFunction(randomAttributesFilter);
