import { CellwrightError, quote } from '../errors.ts';

/** How to read a file. All options but `signal` and the callbacks can be sent to a worker. */
export interface ReadOptions {
  /** What to call the file in errors and in `dataset.name`. Default: its base name. */
  name?: string;
  /** The point and cell arrays to read; the others are skipped unparsed. Default: all. */
  arrays?: readonly string[];
  /** Of a time series, reads the last step at or before this time. Default: the first step. */
  time?: number;
  /** Of a time series, reads this step, counted from 0. Give this or `time`. */
  step?: number;
  /** Which of `pieces` shares to read, counted from 0. Default: 0. */
  piece?: number;
  /** Deals the pieces or blocks of the file into this many shares. Default: 1. */
  pieces?: number;
  /** In a set of files, the path of the one to read. Default: the one that no other refers to. */
  entry?: string;
  /** A folder, as a path or a URL, that references may not leave. Default: none. */
  root?: string;
  /** Other origins that references may lead to, such as `'https://cdn.example.com'`. Default: none. */
  allowOrigins?: readonly string[];
  /**
   * The most bytes that arrays and unpacked files may take in all.
   * Default: 1 GiB, plus 256 times the size of the files.
   */
  maxBytes?: number;
  /** Cancels the read, which then rejects with the code `'cancelled'`. */
  signal?: AbortSignal;
  /** Called with the part that is done, rising from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Called for each flaw in the file that could be worked around. Default: none. */
  onWarning?: (message: string) => void;
}

/** What an option must be, in words and as a test. */
export type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): value is string => typeof value === 'string';

const TEXT: Rule = ['a string', isText];
export const CALLBACK: Rule = ['a function', (value) => typeof value === 'function'];

export function wholeFrom(least: number): Rule {
  return [
    `a whole number from ${least} up`,
    (value) => Number.isInteger(value) && Number(value) >= least,
  ];
}

export function oneOf(...choices: string[]): Rule {
  return [choices.map(quote).join(' or '), (value) => isText(value) && choices.includes(value)];
}

export function checkRules(options: object, rules: Readonly<Record<string, Rule>>): void {
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, key)) {
      refuse(`There is no option ${quote(key)}; the options are ${Object.keys(rules).join(', ')}`);
    }
    const [expected, holds] = rules[key];
    if (value !== undefined && !holds(value))
      refuse(`The option ${key} must be ${expected}, not ${quote(String(value))}`);
  }
}

function refuse(message: string): never {
  throw new CellwrightError('bad-option', message);
}

const RULES: Readonly<Record<keyof ReadOptions, Rule>> = {
  name: TEXT,
  arrays: ['a list of names', (value) => Array.isArray(value) && value.every(isText)],
  time: ['a number', (value) => typeof value === 'number' && !Number.isNaN(value)],
  step: wholeFrom(0),
  piece: wholeFrom(0),
  pieces: wholeFrom(1),
  entry: TEXT,
  root: TEXT,
  allowOrigins: [
    'a list of URLs',
    (value) => Array.isArray(value) && value.every((url) => URL.canParse(url)),
  ],
  maxBytes: ['a number above 0', (value) => typeof value === 'number' && value > 0],
  signal: [
    'an AbortSignal',
    (value) => typeof value === 'object' && value !== null && 'aborted' in value,
  ],
  onProgress: CALLBACK,
  onWarning: CALLBACK,
};

export function checkReadOptions(options: ReadOptions): void {
  checkRules(options, RULES);
  const { time, step, piece = 0, pieces = 1 } = options;
  if (time !== undefined && step !== undefined) refuse('Give the option time or step, not both');
  if (piece >= pieces) refuse(`The option piece must be below pieces (${pieces}), not ${piece}`);
}
