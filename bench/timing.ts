import type { Dataset } from 'cellwright';

export const RUNS = 9;

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Runs a job once cold, and then `runs` times. The job gets the number of its run. */
export async function time(
  job: (run: number) => unknown,
  runs: number = RUNS,
): Promise<{ coldMs: number; ms: number }> {
  const times: number[] = [];
  for (let run = 0; run <= runs; run++) {
    const started = performance.now();
    await job(run);
    times.push(performance.now() - started);
  }
  return { coldMs: times[0], ms: median(times.slice(1)) };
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
  });
  return ms;
}
