import { CellwrightError } from '../errors.ts';
import {
  checkOptions,
  type Kind,
  type OptionKinds,
  type OptionRule,
  TEXT,
  wholeNumber,
} from '../options.ts';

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

export const CALLBACK: OptionRule = rule('a function', (value) => typeof value === 'function');

function rule(expected: string, accepts: Kind['accepts']): OptionRule {
  return { kind: { expected, accepts } };
}

const RULES: OptionKinds<ReadOptions> = {
  name: { kind: 'text' },
  arrays: rule('a list of names', (value) => Array.isArray(value) && value.every(TEXT.accepts)),
  time: rule('a number', (value) => typeof value === 'number' && !Number.isNaN(value)),
  step: { kind: wholeNumber(0) },
  piece: { kind: wholeNumber(0) },
  pieces: { kind: wholeNumber(1) },
  entry: { kind: 'text' },
  root: { kind: 'text' },
  allowOrigins: rule(
    'a list of URLs',
    (value) => Array.isArray(value) && value.every((url) => URL.canParse(url)),
  ),
  maxBytes: rule('a number above 0', (value) => typeof value === 'number' && value > 0),
  signal: rule(
    'an AbortSignal',
    (value) => typeof value === 'object' && value !== null && 'aborted' in value,
  ),
  onProgress: CALLBACK,
  onWarning: CALLBACK,
};

function refuse(message: string): never {
  throw new CellwrightError('bad-option', message);
}

export function checkReadOptions(options: ReadOptions): void {
  checkOptions('read', RULES, options);
  const { time, step, piece = 0, pieces = 1 } = options;
  if (time !== undefined && step !== undefined) refuse('Give the option time or step, not both');
  if (piece >= pieces) refuse(`The option piece must be below pieces (${pieces}), not ${piece}`);
}
