import { yieldToEvents } from '#io-platform';
import { listNames } from '../data/attributes.ts';
import { CellwrightError, quote } from '../errors.ts';
import type { Executor } from '../parallel/executor.ts';
import { LIMITS } from './limits.ts';
import { isStructural } from './old-conventions.ts';
import type { ReadOptions } from './read-options.ts';

/** How long parsing may keep the thread before timers and messages get their turn. */
const TURN_MS = 40;
const TIME_TOLERANCE = 1e-9;

/** What all the files of one call to `read` share: options, progress and the memory budget. */
export class Reading {
  readonly executor: Executor;
  readonly options: ReadOptions;
  /** Downloads stop after this many bytes, for a look at the headers alone. */
  downloadLimit = Infinity;
  /** Whether a download has stopped at that limit. */
  truncated = false;
  readonly #warnings = new Set<string>();
  readonly #visited = new Set<string>();
  readonly #arraysSeen = new Set<string>();
  #reopenings = 0;
  #warningCount = 0;
  #stepTime: number | undefined;
  #fileBytes = 0;
  #spent = 0;
  #fraction = 0;
  #turnStart = performance.now();

  constructor(executor: Executor, options: ReadOptions) {
    this.executor = executor;
    this.options = options;
  }

  /** Notes that a file is about to be opened, and gives whether for the first time. */
  visit(id: string, name: string): boolean {
    const isNew = !this.#visited.has(id);
    this.#visited.add(id);
    if (isNew || ++this.#reopenings <= LIMITS.reopenings) return isNew;
    throw new CellwrightError(
      'too-large',
      `${name}: the same files are referred to more than ${LIMITS.reopenings} times over`,
    );
  }

  /** Notes the size of a file, which raises the default budget. */
  earn(bytes: number): void {
    this.#fileBytes += bytes;
  }

  /** Counts bytes against the budget, before they are allocated. */
  spend(bytes: number, name: string): void {
    this.checkBudget(bytes, name);
    this.#spent += bytes;
  }

  /** Throws if so many more bytes would be too many. */
  checkBudget(bytes: number, name: string): void {
    const { maxBytes = LIMITS.baseBytes + LIMITS.expansion * this.#fileBytes } = this.options;
    if (this.#spent + bytes <= maxBytes) return;
    throw new CellwrightError(
      'too-large',
      `${name}: the data unpacks to more than the limit of ${maxBytes} bytes; raise the option maxBytes if you trust the file`,
    );
  }

  /** Whether to read the point or cell array of this name.  */
  wants(name: string): boolean {
    const { arrays } = this.options;
    this.#arraysSeen.add(name);
    return !arrays || arrays.includes(name) || isStructural(name);
  }

  /** The index of the step that the caller asked for. `step` counts in the outermost series only. */
  chooseStep(times: readonly number[], name: string): number {
    if (times.length === 0) return 0;
    const { time = -Infinity, step } = this.options;
    this.#stepTime ??= step === undefined ? time : times[step];
    const wanted = this.#stepTime;
    if (wanted === undefined) {
      throw new CellwrightError(
        'bad-option',
        `There is no step ${step} in ${name}; it has 0 to ${times.length - 1}`,
      );
    }
    // Files round their times, so one that is all but equal counts as reached.
    const exact = times.indexOf(wanted);
    const reached = times.findLastIndex(
      (start) => start - wanted <= TIME_TOLERANCE * Math.abs(start),
    );
    return exact >= 0 ? exact : Math.max(reached, 0);
  }

  /** Once all is read: refuses a step that there was not, and warns of arrays that there were not. */
  checkSelection(name: string): void {
    const { step, arrays = [] } = this.options;
    if (step && this.#stepTime === undefined) {
      throw new CellwrightError(
        'bad-option',
        `There is no step ${step} in ${name}, which is not a time series`,
      );
    }
    for (const array of arrays.filter((wanted) => !this.#arraysSeen.has(wanted))) {
      this.warn(
        `${name}: there is no array ${quote(array)}; it has ${listNames([...this.#arraysSeen])}`,
      );
    }
  }

  get hearsWarnings(): boolean {
    return this.options.onWarning !== undefined && this.#warningCount < LIMITS.warnings;
  }

  warn(message: string): void {
    if (!this.hearsWarnings) return;
    this.#warningCount++;
    if (!this.#warnings.has(message)) this.options.onWarning?.(message);
    this.#warnings.add(message);
  }

  /** Reports progress, lets other tasks run now and then, and throws if the read was cancelled. */
  async report(fraction: number): Promise<void> {
    if (performance.now() - this.#turnStart > TURN_MS) {
      await yieldToEvents();
      this.#turnStart = performance.now();
    }
    this.throwIfCancelled();
    if (fraction < this.#fraction + 0.001 && !(fraction === 1 && this.#fraction < 1)) return;
    this.#fraction = fraction;
    this.executor.progress(fraction);
    this.options.onProgress?.(fraction);
  }

  throwIfCancelled(): void {
    const { signal } = this.options;
    if (!signal?.aborted) return;
    throw new CellwrightError('cancelled', 'Reading was cancelled', { cause: signal.reason });
  }
}

/** The part of the whole read's progress that one file or step stands for. */
export type Span = readonly [from: number, to: number];

export function pointOfSpan([from, to]: Span, fraction: number): number {
  return from + (to - from) * Math.min(fraction, 1);
}

export function partOfSpan(span: Span, index: number, count: number): Span {
  return [pointOfSpan(span, index / count), pointOfSpan(span, (index + 1) / count)];
}
