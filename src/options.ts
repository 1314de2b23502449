import type { Vec3 } from './data/bounds.ts';
import { isDataObject } from './data/data-object.ts';
import { CellwrightError, quote } from './errors.ts';

/** A vector, or an axis by name. */
export type Direction = Vec3 | 'x' | 'y' | 'z' | '-x' | '-y' | '-z';

const AXES: Readonly<Record<string, Vec3>> = {
  x: [1, 0, 0],
  y: [0, 1, 0],
  z: [0, 0, 1],
  '-x': [-1, 0, 0],
  '-y': [0, -1, 0],
  '-z': [0, 0, -1],
};

export function toUnitVector(direction: Direction): Vec3 {
  const [x, y, z] = typeof direction === 'string' ? AXES[direction] : direction;
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}

/** What values an option takes. */
export interface Kind {
  /** Completes "must be". */
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export function isNumbers(value: unknown): value is number[] {
  return Array.isArray(value) && Array.from(value).every(Number.isFinite);
}

function isPoint(value: unknown): value is number[] {
  return isNumbers(value) && value.length === 3;
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

/** Pairs of ends, which may be infinite. */
function isIntervals(value: unknown, count: number): boolean {
  if (!Array.isArray(value) || value.length !== 2 * count) return false;
  const ends: unknown[] = Array.from(value);
  return ends.every((end, i) => typeof end === 'number' && (i % 2 === 0 || value[i - 1] <= end));
}

/** The kinds of option. The command line parses by kind, and the viewer picks a control by it. */
export const OPTION_KINDS = {
  boolean: { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  number: { expected: 'a finite number', accepts: Number.isFinite },
  numbers: {
    expected: 'a finite number or a list of them',
    accepts: (value) => Number.isFinite(value) || isNumbers(value),
  },
  point: { expected: 'three finite numbers', accepts: isPoint },
  direction: {
    expected: 'x, y, z, -x, -y, -z, or three finite numbers that are not all zero',
    accepts: (value) =>
      typeof value === 'string'
        ? Object.hasOwn(AXES, value)
        : isPoint(value) && value.some((part) => part !== 0),
  },
  range: { expected: 'two numbers, the lesser first', accepts: (value) => isIntervals(value, 1) },
  bounds: {
    expected: 'six numbers: the least and the greatest x, then y, then z',
    accepts: (value) => isIntervals(value, 3),
  },
  text: { expected: 'text', accepts: isText },
  names: {
    expected: 'a name or an index, or a list of them',
    accepts: (value) => [value].flat().every((item) => isText(item) || Number.isInteger(item)),
  },
  choice: { expected: 'one of its choices', accepts: isText },
  formula: {
    expected: 'an expression or a function',
    accepts: (value) => isText(value) || typeof value === 'function',
  },
  data: { expected: 'a dataset', accepts: isDataObject },
  dataList: {
    expected: 'a dataset or a list of them',
    accepts: (value) => [value].flat().every(isDataObject),
  },
  pointArray: { expected: "an array's name", accepts: isText },
  anyArray: { expected: "an array's name", accepts: isText },
  component: {
    expected: 'the index of a component, or "magnitude"',
    accepts: (value) => value === 'magnitude' || (Number.isInteger(value) && Number(value) >= 0),
  },
} as const satisfies Record<string, Kind>;

export type OptionKind = keyof typeof OPTION_KINDS;

export interface OptionRule {
  readonly kind: OptionKind | Kind;
  /** The words that an option of the kind `choice` takes. */
  readonly choices?: readonly string[];
  /** Narrows the kind, such as to whole numbers. */
  readonly only?: Kind;
}

/** The kind of each of an owner's options. */
export type OptionKinds<Options> = { readonly [Name in keyof Options]-?: OptionRule };

export function oneOf(...choices: readonly unknown[]): Kind {
  return { expected: `one of ${choices.join(', ')}`, accepts: (value) => choices.includes(value) };
}

/** Finite numbers that pass a test, such as `numberThat('above 0', (n) => n > 0)`. */
export function numberThat(condition: string, test: (value: number) => boolean): Kind {
  return {
    expected: `a number ${condition}`,
    accepts: (value) => Number.isFinite(value) && test(value as number),
  };
}

export const POSITIVE: Kind = numberThat('above 0', (value) => value > 0);
export const TEXT: Kind = OPTION_KINDS.text;

export function wholeNumber(least: number, most: number = 2 ** 31 - 1): Kind {
  return {
    expected: `a whole number from ${least} to ${most}`,
    accepts: (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  };
}

/**
 * Checks options against what their owner takes, and copies any lists among them, so that a caller
 * may reuse a vector. An option that is `undefined` stays so: it asks for the default.
 */
export function checkOptions<Options extends object>(
  owner: string,
  kinds: Readonly<Record<string, OptionRule>>,
  options: Options,
): Options {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new CellwrightError('bad-option', `${owner} takes an object of options`);
  }
  const checked = Object.entries(options).map(([name, given]) => {
    if (!Object.hasOwn(kinds, name)) {
      const names = Object.keys(kinds).join(', ') || 'none';
      throw new CellwrightError(
        'bad-option',
        `${owner} has no option ${quote(name)}; it takes ${names}`,
      );
    }
    const isList = Array.isArray(given) || ArrayBuffer.isView(given);
    const value: unknown = isList ? Array.from(given as ArrayLike<unknown>) : given;
    const { kind, choices, only } = kinds[name];
    const broad = choices
      ? oneOf(...choices)
      : typeof kind === 'string'
        ? OPTION_KINDS[kind]
        : kind;
    const { accepts, expected } = only ?? broad;
    if (value === undefined || (broad.accepts(value) && accepts(value))) return [name, value];
    throw new CellwrightError(
      'bad-option',
      `The ${name} of ${owner} must be ${expected}, not ${quote(String(value))}`,
    );
  });
  return Object.fromEntries(checked);
}

/** Whether two option values are the same, comparing lists item by item. */
export function sameOption(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b;
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** An option of a source or a filter. */
export interface OptionDefinition extends OptionRule {
  readonly kind: OptionKind;
  /** One line of help, which ends by saying the default. */
  readonly summary: string;
}

export type OptionDefinitions<Options> = Readonly<Record<string, OptionDefinition>> &
  Readonly<Record<keyof Options, OptionDefinition>>;
