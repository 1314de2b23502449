/** One job, timed beside a peer. Times are medians in milliseconds. */
export interface Row {
  job: string;
  /** Cellwright as a user would run it: with the pool, or in the page. */
  ms: number;
  oneThreadMs?: number;
  /** With the pool in Chromium, in a page that is cross-origin isolated and in one that is not. */
  isolatedPageMs?: number;
  plainPageMs?: number;
  /** The first run of all, before the compiler has warmed up. */
  coldMs?: number;
  /** To merely read the input and write the output once. */
  limitMs?: number;
  /** The greatest resident memory of a process that does the job once. */
  peakBytes?: number;
  /** With its version. */
  peer?: string;
  peerMs?: number;
  /** How many times as fast as the peer Cellwright should be. */
  target?: number;
  /** The most that `ms` should be, for a job that has no peer. */
  budgetMs?: number;
  /** The most that `peakBytes` should be. */
  budgetBytes?: number;
  /** The same job at a tenth of the size. */
  tenthOfIt?: Pick<Row, 'ms' | 'peakBytes'>;
}

export interface Bench {
  /** For files that a peer reads. It is removed afterwards. */
  readonly folder: string;
  /** Whether a job of this name was asked for. */
  wants(job: string): boolean;
}

/** Each file in `suites` exports one of these as `suite`. */
export type Suite = (bench: Bench) => AsyncIterable<Row>;

function figure(value: number | undefined): string {
  return value === undefined ? '' : value.toFixed(value < 10 ? 1 : 0);
}

function judged(aim: string, isMissed: boolean): string {
  return isMissed ? `${aim}, **missed**` : aim;
}

/** A job that takes one thread this long should gain this much from a second. */
const LONG_MS = 50;
const LEAST_GAIN = 1.6;
/** At ten times the size. */
const MOST_GROWTH = 12;

function gain({ ms, oneThreadMs }: Row): string {
  if (oneThreadMs === undefined) return '';
  const ratio = oneThreadMs / ms;
  return judged(`${figure(ratio)}×`, oneThreadMs > LONG_MS && ratio < LEAST_GAIN);
}

function growth(what: string, large?: number, small?: number): string | undefined {
  if (!large || !small) return undefined;
  return judged(`${what} grows ${figure(large / small)}×`, large / small > MOST_GROWTH);
}

function verdict(row: Row): string {
  const { ms, peerMs = 0, target, budgetMs, peakBytes = 0, budgetBytes, tenthOfIt } = row;
  return [
    target && judged(`${target}×`, peerMs / ms < target),
    budgetMs && judged(`${budgetMs} ms`, ms > budgetMs),
    budgetBytes && judged(`${figure(budgetBytes / 2 ** 20)} MB`, peakBytes > budgetBytes),
    growth('time', ms, tenthOfIt?.ms),
    growth('memory', peakBytes, tenthOfIt?.peakBytes),
  ]
    .filter(Boolean)
    .join('; ');
}

const COLUMNS: Readonly<Record<string, (row: Row) => string>> = {
  job: ({ job }) => job,
  'one thread': ({ oneThreadMs }) => figure(oneThreadMs),
  Cellwright: ({ ms }) => figure(ms),
  gain,
  isolated: ({ isolatedPageMs }) => figure(isolatedPageMs),
  'not isolated': ({ plainPageMs }) => figure(plainPageMs),
  cold: ({ coldMs }) => figure(coldMs),
  limit: ({ limitMs }) => figure(limitMs),
  'peak MB': ({ peakBytes }) => figure(peakBytes && peakBytes / 2 ** 20),
  peer: ({ peer }) => peer ?? '',
  "peer's time": ({ peerMs }) => figure(peerMs),
  ratio: ({ ms, peerMs }) => (peerMs === undefined ? '' : `${figure(peerMs / ms)}×`),
  target: verdict,
};

export function formatTable(rows: readonly Row[]): string {
  const names = Object.keys(COLUMNS);
  const cells = rows.map((row) => Object.values(COLUMNS).map((column) => column(row)));
  return [names, names.map(() => '---'), ...cells]
    .map((line) => `| ${line.join(' | ')} |`)
    .join('\n');
}
