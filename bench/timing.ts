import type { Dataset } from 'cellwright';

/** A job runs at least this often after its cold run, and on until it has had its time. */
export const RUNS = 9;
export const SECONDS = 2;
export const MOST_RUNS = 99;

export interface Times {
  coldMs: number;
  ms: number;
}

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/**
 * Runs a job once cold, and then `runs` times, or by default as often as the constants above say.
 * The job gets the number of its run.
 */
export async function time(job: (run: number) => unknown, runs?: number): Promise<Times> {
  const once = async (run: number): Promise<number> => {
    const started = performance.now();
    await job(run);
    return performance.now() - started;
  };
  const coldMs = await once(0);
  const times: number[] = [];
  const end = runs === undefined ? performance.now() + 1000 * SECONDS : 0;
  while (times.length < (runs ?? RUNS) || (times.length < MOST_RUNS && performance.now() < end)) {
    times.push(await once(times.length + 1));
  }
  return { coldMs, ms: median(times) };
}

function storedArrays(dataset: Dataset): ArrayBufferView[] {
  const arrays: unknown[] = [...dataset.pointData, ...dataset.cellData].map(({ values }) => values);
  if ('cells' in dataset) arrays.push(dataset.points, ...Object.values(dataset.cells));
  return arrays.filter(ArrayBuffer.isView);
}

/** The time for one thread to pass over every byte of the input, and fill a new output. */
export async function limitMs(input: Dataset, output: Dataset): Promise<number> {
  const window = new Uint8Array(2 ** 16);
  const { ms } = await time(() => {
    for (const { buffer, byteOffset, byteLength } of storedArrays(input)) {
      const bytes = new Uint8Array(buffer, byteOffset, byteLength);
      for (let at = 0; at < byteLength; at += window.length) {
        window.set(bytes.subarray(at, at + window.length));
      }
    }
    return storedArrays(output).map(({ byteLength }) => new Uint8Array(byteLength).fill(1));
  }, RUNS);
  return ms;
}
