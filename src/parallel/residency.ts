import { copyArray } from '../data/array-types.ts';
import { ROLES } from '../data/attributes.ts';
import type { Dataset } from '../data/dataset.ts';
import { type PackedDataset, packDataset } from '../data/pack.ts';
import type { JobMessage, WorkerLink } from './protocol.ts';
import { mapTypedArrays, share } from './shared-memory.ts';

interface Residence {
  readonly id: number;
  readonly holders: Set<WorkerLink>;
  /** The dataset's arrays and roles when it was sent. If they change, it is sent again. */
  readonly contents: readonly unknown[];
  /** The dataset in shared memory, so that a user's arrays are copied there only once. */
  shared?: PackedDataset;
}

/** Which workers hold which datasets, so that each is sent to a worker at most once. */
export class Residency {
  readonly #shared: boolean;
  readonly #residences = new WeakMap<Dataset, Residence>();
  readonly #collected = new FinalizationRegistry<Residence>(evict);
  #lastId = 0;

  constructor(shared: boolean) {
    this.#shared = shared;
  }

  nextId(): number {
    return ++this.#lastId;
  }

  holds(worker: WorkerLink, dataset: Dataset): boolean {
    return this.#residences.get(dataset)?.holders.has(worker) ?? false;
  }

  /** Notes that a worker has kept the dataset that it just made. */
  adopt(worker: WorkerLink, dataset: Dataset, id: number): void {
    this.#register(dataset, id).holders.add(worker);
  }

  /** What a job message must say for the worker to have the dataset. */
  send(worker: WorkerLink, dataset: Dataset): JobMessage['inputs'][number] {
    const residence = this.#current(dataset);
    const { id, holders } = residence;
    if (holders.has(worker)) return { id };
    if (this.#shared) residence.shared ??= share(packDataset(dataset));
    return { id, packed: residence.shared ?? mapTypedArrays(packDataset(dataset), copyArray) };
  }

  /** Notes that a job message with the dataset has gone out. */
  sent(worker: WorkerLink, dataset: Dataset): void {
    this.#residences.get(dataset)?.holders.add(worker);
  }

  /** Frees the workers' copies. The dataset is sent again if a job needs it. */
  release(dataset: Dataset): void {
    const residence = this.#residences.get(dataset);
    if (!residence) return;
    this.#residences.delete(dataset);
    this.#collected.unregister(residence);
    evict(residence);
  }

  #current(dataset: Dataset): Residence {
    const residence = this.#residences.get(dataset);
    const contents = contentsOf(dataset);
    const unchanged =
      residence?.contents.length === contents.length &&
      residence.contents.every((item, i) => item === contents[i]);
    if (unchanged) return residence;
    this.release(dataset);
    return this.#register(dataset, this.nextId());
  }

  #register(dataset: Dataset, id: number): Residence {
    const residence = { id, holders: new Set<WorkerLink>(), contents: contentsOf(dataset) };
    this.#residences.set(dataset, residence);
    this.#collected.register(dataset, residence, residence);
    return residence;
  }
}

function evict({ id, holders }: Residence): void {
  for (const worker of holders) worker.postMessage({ type: 'release', id });
}

function contentsOf({ pointData, cellData, fieldData }: Dataset): unknown[] {
  return [pointData, cellData, fieldData].flatMap((attributes) => [
    ...attributes,
    ...ROLES.map((role) => attributes.getRole(role)),
  ]);
}
