import type { DataObject } from '../../../src/data/data-object.ts';
import type { AnyFilter } from '../../../src/filters/definition.ts';
import { type Executor, inlineExecutor } from '../../../src/parallel/executor.ts';
import type { JobRequest } from '../../../src/parallel/job.ts';
import { requestFor } from '../../../systems/pipeline/run-step.ts';
import { printLines, printWarning, tabulate } from '../../cli/terminal.ts';
import type { Options } from '../../viewer/steps.ts';
import { leasePool, type PoolLease } from '../../worker/share-pool.ts';
import type { Communicator } from '../controller/communicator.ts';

const TALLIES = ['pieces read', 'cells', 'ghost cells'] as const;

/** One process of a job: its peers, its threads, and what it has to report. */
export class Rank {
  readonly world: Communicator;
  /** For the work of dividing and joining, which stays on this thread. */
  readonly executor: Executor = inlineExecutor;
  readonly tally: Record<(typeof TALLIES)[number], number> = {
    'pieces read': 0,
    cells: 0,
    'ghost cells': 0,
  };
  readonly #lease: PoolLease;
  readonly #print: (warning: string) => void;
  readonly #warnings = new Set<string>();
  readonly #printed = new Set<string>();

  /** The launcher has given each rank its cores, so by default there are no workers. */
  constructor(world: Communicator, workers = 0, print = printWarning) {
    this.world = world;
    this.#lease = leasePool(workers);
    this.#print = print;
  }

  get isRoot(): boolean {
    return this.world.rank === 0;
  }

  readonly warn = (message: string): void => {
    this.#warnings.add(message);
  };

  async run<Result = DataObject>(request: JobRequest): Promise<Result> {
    const { pool } = this.#lease;
    const result = await pool.run<Result>({ ...request, onWarning: this.warn });
    for (const input of request.inputs) pool.release(input);
    return result;
  }

  filter(definition: AnyFilter, input: DataObject, options: Options): Promise<DataObject> {
    return this.run(requestFor({ type: 'filter', definition, home: 'catalog' }, input, options));
  }

  /** Collective. Whether something is so on any rank. */
  holdsForAny(condition: boolean): boolean {
    return this.world.allReduce(condition, (a, b) => a || b);
  }

  /** Collective. The root prints each warning once, however many ranks had it. */
  printWarnings(): void {
    const all = this.world.reduce([...this.#warnings], (a, b) => [...new Set(a.concat(b))]);
    for (const message of all ?? []) {
      if (!this.#printed.has(message)) this.#print(message);
      this.#printed.add(message);
    }
    this.#warnings.clear();
  }

  /** Collective. */
  printStatistics(): void {
    const { messages, bytes } = this.world.sent;
    const row = [this.world.rank, ...TALLIES.map((name) => this.tally[name]), messages, bytes];
    const rows = this.world.gather([...row, Math.round(process.resourceUsage().maxRSS / 1024)]);
    if (!rows) return;
    const names = ['rank', ...TALLIES, 'messages', 'bytes sent', 'peak MB'];
    printLines(tabulate([names, ...rows.map((cells) => cells.map(String))]));
  }

  dispose(): void {
    this.#lease.end();
  }
}
