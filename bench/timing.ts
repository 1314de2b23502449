import type { Dataset } from 'cellwright';

const ROUNDS = 5;
/** In each round, a job runs for at least this long and this often. */
const TURN_MS = 400;
const TURN_RUNS = 2;

export interface Times {
  coldMs: number;
  ms: number;
}

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

export interface Contender {
  /** Repeats the job for at least so long and so often, and gives the time of each run. */
  turn(ms: number, runs: number): Promise<number[]>;
}

/** The job gets the number of its run. */
export function contender(job: (run: number) => unknown): Contender {
  let run = 0;
  return {
    async turn(ms, runs): Promise<number[]> {
      const times: number[] = [];
      for (const end = performance.now() + ms; times.length < runs || performance.now() < end; ) {
        const started = performance.now();
        await job(run++);
        times.push(performance.now() - started);
      }
      return times;
    },
  };
}

/** Runs each job once cold, and then all in turns, so that a slow spell of the machine hits all alike. */
export async function race(contenders: readonly Contender[]): Promise<Times[]> {
  const times: number[][] = [];
  for (const each of contenders) times.push(await each.turn(0, 1));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, each] of contenders.entries())
      times[i].push(...(await each.turn(TURN_MS, TURN_RUNS)));
  }
  return times.map(([coldMs, ...rest]) => ({ coldMs, ms: median(rest) }));
}

/** Runs a job once cold, and then `runs` times, or by default as often as in a race. */
export async function time(job: (run: number) => unknown, runs?: number): Promise<Times> {
  if (runs === undefined) return (await race([contender(job)]))[0];
  const [coldMs, ...rest] = await contender(job).turn(0, runs + 1);
  return { coldMs, ms: median(rest) };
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
  }, ROUNDS * TURN_RUNS);
  return ms;
}
