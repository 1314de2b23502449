import type { DataObject } from '../data/data-object.ts';
import { unpack } from '../data/pack.ts';
import { CellwrightError, toCellwrightError } from '../errors.ts';
import { inlineExecutor } from './executor.ts';
import { cancelledError, type JobContext, type JobRequest, type Jobs, runJob } from './job.ts';
import type { FromWorker, SpawnWorker, WorkerLink } from './protocol.ts';
import { Residency } from './residency.ts';
import { allocateShared, canShareMemory, received, transferablesOf } from './shared-memory.ts';

export interface PoolOptions {
  /** The number of workers. With none, jobs run on the calling thread. */
  size: number;
  /** For the calling thread. As a function, they are loaded only if it has to run one. */
  jobs: Jobs | (() => Promise<Jobs>);
  spawn: SpawnWorker;
  /** Default: wherever the platform allows it. */
  sharedMemory?: boolean;
}

interface Task {
  readonly request: JobRequest;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: CellwrightError) => void;
  deaths: number;
}

interface Run {
  readonly task: Task;
  readonly resultId: number;
  readonly stop: Int32Array | undefined;
  /** Why the run was stopped, if a worker died that may have held one of its shards. */
  peerDeath?: string;
}

interface Member {
  readonly link: WorkerLink;
  run: Run | undefined;
}

/** A job that outlives this many deaths is likely their cause. */
const MOST_RERUNS = 1;

/**
 * Runs jobs on workers, one at a time on each. Where memory is shared, the idle workers take
 * shards of the running jobs. Where it is not, a job goes to the worker that holds its input.
 */
export class WorkerPool {
  readonly size: number;
  readonly sharedMemory: boolean;
  readonly #jobs: PoolOptions['jobs'];
  readonly #spawn: SpawnWorker;
  readonly #residency: Residency;
  /** By slot. Workers start when first needed, and a dead one leaves its slot empty until then. */
  readonly #members = new Map<number, Member>();
  #queue: Task[] = [];

  constructor({ size, jobs, spawn, sharedMemory = canShareMemory() }: PoolOptions) {
    this.size = size;
    this.sharedMemory = sharedMemory;
    this.#jobs = jobs;
    this.#spawn = spawn;
    this.#residency = new Residency(sharedMemory);
  }

  run<Result>(request: JobRequest): Promise<Result> {
    const { signal } = request;
    let abort = (): void => {};
    const result = new Promise<unknown>((resolve, reject) => {
      const task: Task = { request, resolve, reject, deaths: 0 };
      if (signal?.aborted) return reject(cancelledError());
      abort = () => this.#cancel(task);
      signal?.addEventListener('abort', abort);
      if (this.size === 0 || request.local) return queueMicrotask(() => this.#runInline(task));
      this.#queue.push(task);
      this.#pump();
    });
    return result.finally(() => signal?.removeEventListener('abort', abort)) as Promise<Result>;
  }

  /** Frees the workers' copies of a dataset. */
  release(dataset: DataObject): void {
    this.#residency.release(dataset);
  }

  /** The workers that could take shards from the calling thread now. Starts any that are missing. */
  idleWorkers(): WorkerLink[] {
    if (!this.sharedMemory) return [];
    this.#fillSlots();
    return [...this.#members.values()].filter(({ run }) => !run).map(({ link }) => link);
  }

  /** Ends every worker, and cancels every job. */
  dispose(): void {
    for (const task of this.#queue.splice(0)) task.reject(cancelledError());
    const members = [...this.#members.values()];
    this.#members.clear();
    for (const { link, run } of members) {
      run?.task.reject(cancelledError());
      link.terminate();
    }
  }

  #runInline({ request, resolve, reject }: Task): void {
    const signal = request.signal ?? new AbortController().signal;
    const progress = (fraction: number): void => {
      if (signal.aborted) throw cancelledError();
      request.onProgress?.(fraction);
    };
    const context: JobContext = {
      executor: { ...inlineExecutor, progress },
      signal,
      warn: (message) => request.onWarning?.(message),
    };
    Promise.resolve(typeof this.#jobs === 'function' ? this.#jobs() : this.#jobs)
      .then((jobs) => runJob(jobs, request, [...request.inputs], context))
      .then(resolve, (thrown) => reject(toCellwrightError(thrown)));
  }

  #pump(): void {
    this.#queue = this.#queue.filter((task) => {
      try {
        const member = this.#choose(task.request.inputs);
        if (member) this.#start(member, task);
        return !member;
      } catch (thrown) {
        task.reject(toCellwrightError(thrown));
        return false;
      }
    });
    for (const { link, run } of this.#members.values()) link.keepAlive(run !== undefined);
  }

  #choose(inputs: readonly DataObject[]): Member | undefined {
    if (this.sharedMemory) this.#fillSlots();
    const members = [...this.#members.values()];
    const holders = members.filter(({ link }) =>
      inputs.some((input) => this.#residency.holds(link, input)),
    );
    const isIdle = ({ run }: Member): boolean => !run;
    if (holders.length > 0 && !this.sharedMemory) return holders.find(isIdle);
    return holders.find(isIdle) ?? members.find(isIdle) ?? this.#fillSlot();
  }

  #fillSlots(): void {
    while (this.#fillSlot());
  }

  #fillSlot(): Member | undefined {
    if (this.#members.size >= this.size) return undefined;
    let slot = 0;
    while (this.#members.has(slot)) slot++;
    const isCurrent = (): boolean => this.#members.get(slot) === member;
    const link = this.#spawn({
      onMessage: (message) => isCurrent() && this.#receive(member, message),
      onDeath: (reason) => isCurrent() && this.#bury(slot, member, reason),
    });
    const member: Member = { link, run: undefined };
    link.keepAlive(false);
    for (const [otherSlot, other] of this.sharedMemory ? this.#members : []) {
      const { port1, port2 } = new MessageChannel();
      link.postMessage({ type: 'peer', slot: otherSlot, port: port1 }, [port1]);
      other.link.postMessage({ type: 'peer', slot, port: port2 }, [port2]);
    }
    this.#members.set(slot, member);
    return member;
  }

  #start(member: Member, task: Task): void {
    const { name, parameters, inputs: datasets } = task.request;
    const inputs = datasets.map((dataset) => this.#residency.send(member.link, dataset));
    const resultId = this.#residency.nextId();
    const stop = this.sharedMemory ? allocateShared(Int32Array, 1) : undefined;
    member.link.postMessage(
      { type: 'job', name, parameters, inputs, resultId, stop },
      transferablesOf(inputs),
    );
    for (const dataset of datasets) this.#residency.sent(member.link, dataset);
    member.run = { task, resultId, stop };
  }

  #receive(member: Member, message: FromWorker): void {
    if (!member.run) return;
    const { task, resultId, peerDeath } = member.run;
    const wanted = !task.request.signal?.aborted;
    if (message.type === 'progress' || message.type === 'warning') {
      if (wanted && message.type === 'progress') task.request.onProgress?.(message.fraction);
      if (wanted && message.type === 'warning') task.request.onWarning?.(message.message);
      return;
    }
    member.run = undefined;
    if (message.type === 'value') {
      task.resolve(received(message.value));
    } else if (message.type === 'dataset') {
      const dataset = unpack(received(message.packed));
      this.#residency.adopt(member.link, dataset, resultId);
      if (!wanted) this.#residency.release(dataset);
      task.resolve(dataset);
    } else if (peerDeath !== undefined) {
      this.#rerun(task, peerDeath);
    } else {
      task.reject(new CellwrightError(message.code, message.message));
    }
    this.#pump();
  }

  #cancel(task: Task): void {
    task.reject(cancelledError());
    this.#queue = this.#queue.filter((queued) => queued !== task);
    for (const { link, run } of this.#members.values()) {
      if (run?.task !== task) continue;
      if (run.stop) Atomics.store(run.stop, 0, 1);
      link.postMessage({ type: 'cancel' });
    }
  }

  #bury(slot: number, dead: Member, reason: string): void {
    this.#members.delete(slot);
    dead.link.terminate();
    for (const { run } of this.#members.values()) {
      if (!run?.stop) continue;
      run.peerDeath = reason;
      Atomics.store(run.stop, 0, 1);
    }
    if (dead.run) this.#rerun(dead.run.task, reason);
    this.#pump();
  }

  #rerun(task: Task, reason: string): void {
    if (task.request.signal?.aborted) return;
    if (++task.deaths <= MOST_RERUNS) {
      this.#queue.unshift(task);
      return;
    }
    const { name, label = name } = task.request;
    const message = `A worker died during ${label}, and again when it was rerun: ${reason}`;
    task.reject(new CellwrightError('worker-died', message));
  }
}
