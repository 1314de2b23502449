import { yieldToEvents } from '#io-platform';
import { CellwrightError } from '../errors.ts';
import type { Executor } from '../parallel/executor.ts';
import { LIMITS } from './limits.ts';
import type { ReadOptions } from './read-options.ts';

/** How long parsing may keep the thread before timers and messages get their turn. */
const TURN_MS = 40;

/** What all the files of one call to `read` share: options, progress and the memory budget. */
export class Reading {
  readonly executor: Executor;
  readonly options: ReadOptions;
  readonly #warnings = new Set<string>();
  #spent = 0;
  #fraction = 0;
  #turnStart = performance.now();

  constructor(executor: Executor, options: ReadOptions) {
    this.executor = executor;
    this.options = options;
  }

  /** The bytes that this read may still allocate. */
  get budget(): number {
    return (this.options.maxBytes ?? LIMITS.bytes) - this.#spent;
  }

  /** Counts bytes against `maxBytes`, before they are allocated. */
  spend(bytes: number, fileName: string): void {
    this.#spent += bytes;
    if (this.budget >= 0) return;
    throw new CellwrightError(
      'too-large',
      `${fileName} unpacks to more than the limit of ${this.options.maxBytes ?? LIMITS.bytes} ` +
        'bytes; raise the maxBytes option if you trust the file',
    );
  }

  warn(message: string): void {
    if (this.#warnings.size >= LIMITS.warnings || this.#warnings.has(message)) return;
    this.#warnings.add(message);
    this.options.onWarning?.(message);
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
