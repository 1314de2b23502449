import { diagonalOfBounds, type Vec3 } from '../../data/bounds.ts';
import type { DataObject } from '../../data/data-object.ts';
import type { Dataset, FoundArray } from '../../data/dataset.ts';
import { CellwrightError, quote } from '../../errors.ts';
import { numberThat, type OptionDefinitions, POSITIVE, wholeNumber } from '../../options.ts';
import { lengthOption } from '../../sources/shape-options.ts';
import { type ArrayChoice, ASSOCIATION_OPTION, chooseArray } from '../choose-array.ts';
import { type SamplingOptions, TOLERANCE_OPTION } from './field.ts';

export interface StreamlinesOptions extends ArrayChoice, SamplingOptions {
  /** A point or cell array of three components. Default: the active vectors, or the first such. */
  array?: string;
  /** A dataset whose points the lines start from. Default: `seedCount` points in a ball. */
  seeds?: DataObject;
  /** The centre of that ball. Default: the input's. */
  seedCenter?: Vec3;
  /** Its radius. Default: a tenth of the input's diagonal. */
  seedRadius?: number;
  /** Default: 100. */
  seedCount?: number;
  /** With the flow, against it, or a line each way. Default: `'both'`. */
  direction?: 'forward' | 'backward' | 'both';
  /** The greatest length of a line, in world units. Default: four times the input's diagonal. */
  maxLength?: number;
  /** The most steps in a line. Default: 2000. */
  maxSteps?: number;
  /** The first step, in diagonals of the cell that it starts in. Default: 0.2. */
  initialStep?: number;
  /** The shortest step, in the same unit. Default: 0.01. */
  minStep?: number;
  /** The longest step, in the same unit. Default: 0.5. */
  maxStep?: number;
  /** The error allowed in a step, as a part of its length. Default: 1e-6. */
  maxError?: number;
  /** A line ends where the flow is no faster than this. Default: 1e-12. */
  terminalSpeed?: number;
}

export type ResolvedStreamlines = StreamlinesOptions &
  Required<Omit<StreamlinesOptions, 'seeds' | 'tolerance'>>;

const STEP = {
  kind: 'number',
  only: numberThat('from 1e-9 to 1000', (value) => value >= 1e-9 && value <= 1000),
} as const;

export const STREAMLINES_OPTIONS: OptionDefinitions<StreamlinesOptions> = {
  array: { kind: 'anyArray', summary: 'The flow. Default: the active vectors, or the first' },
  association: ASSOCIATION_OPTION,
  seeds: { kind: 'data', summary: 'Points to start from. Default: some in a ball' },
  seedCenter: { kind: 'point', summary: "The centre of the ball. Default: the input's" },
  seedRadius: lengthOption('The radius of the ball. Default: a tenth of the diagonal'),
  seedCount: {
    kind: 'number',
    only: wholeNumber(0, 1e6),
    summary: 'The number of seeds in the ball. Default: 100',
  },
  direction: {
    kind: 'choice',
    choices: ['forward', 'backward', 'both'],
    summary: 'With the flow, against it, or both. Default: both',
  },
  maxLength: lengthOption('The greatest length of a line. Default: four diagonals'),
  maxSteps: {
    kind: 'number',
    only: wholeNumber(1, 1e7),
    summary: 'The most steps in a line. Default: 2000',
  },
  initialStep: { ...STEP, summary: 'The first step, in cell diagonals. Default: 0.2' },
  minStep: { ...STEP, summary: 'The shortest step, in cell diagonals. Default: 0.01' },
  maxStep: { ...STEP, summary: 'The longest step, in cell diagonals. Default: 0.5' },
  maxError: {
    kind: 'number',
    only: POSITIVE,
    summary: "The error allowed, as a part of a step's length. Default: 1e-6",
  },
  terminalSpeed: lengthOption('The speed at which a line ends. Default: 1e-12'),
  tolerance: TOLERANCE_OPTION,
};

export function findFlow(input: Dataset, choice: ArrayChoice): FoundArray {
  const found = chooseArray(input, 'vectors', choice);
  const { name, components } = found.array;
  if (components === 3) return found;
  throw new CellwrightError(
    'bad-option',
    `Streamlines need 3 components, and ${quote(name)} has ${components}`,
  );
}

export function resolveStreamlines(
  input: Dataset,
  options: StreamlinesOptions,
): ResolvedStreamlines {
  const diagonal = diagonalOfBounds(input.bounds);
  const { maxStep = Math.max(0.5, options.minStep ?? 0) } = options;
  const { minStep = Math.min(0.01, maxStep) } = options;
  if (minStep > maxStep) {
    throw new CellwrightError(
      'bad-option',
      `The minStep of streamlines, ${minStep}, must not be above its maxStep, ${maxStep}`,
    );
  }
  const { array, association } = findFlow(input, options);
  return {
    ...options,
    array: array.name,
    association,
    seedCenter: options.seedCenter ?? input.center,
    seedRadius: options.seedRadius ?? diagonal / 10,
    seedCount: options.seedCount ?? 100,
    direction: options.direction ?? 'both',
    maxLength: options.maxLength ?? 4 * diagonal,
    maxSteps: options.maxSteps ?? 2000,
    initialStep: options.initialStep ?? 0.2,
    minStep,
    maxStep,
    maxError: options.maxError ?? 1e-6,
    terminalSpeed: options.terminalSpeed ?? 1e-12,
  };
}
