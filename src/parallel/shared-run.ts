import { cancelledError } from './job.ts';

/** Settles as `work` does, or rejects as soon as the signal aborts. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(cancelledError());
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Work that several callers may wait for. It is cancelled when the last of them gives up. */
export class SharedRun<T> {
  readonly controller = new AbortController();
  readonly #result: Promise<T>;
  #waiters = 0;

  constructor(work: (signal: AbortSignal) => Promise<T>) {
    this.#result = work(this.controller.signal);
    this.#result.catch(() => {});
  }

  get cancelled(): boolean {
    return this.controller.signal.aborted;
  }

  async join(signal?: AbortSignal): Promise<T> {
    this.#waiters++;
    try {
      return await untilAborted(this.#result, signal);
    } finally {
      if (--this.#waiters === 0 && signal?.aborted) this.controller.abort();
    }
  }
}
