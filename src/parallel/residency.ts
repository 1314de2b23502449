import { copyArray } from '../data/array-types.ts';
import { ROLES } from '../data/attributes.ts';
import type { DataObject } from '../data/data-object.ts';
import { isDataset } from '../data/dataset.ts';
import { type Packed, pack } from '../data/pack.ts';
import type { JobMessage, WorkerLink } from './protocol.ts';
import { mapTypedArrays, share } from './shared-memory.ts';

interface Residence {
  readonly id: number;
  readonly holders: Set<WorkerLink>;
  /** The dataset's arrays and roles when it was sent. If they change, it is sent again. */
  readonly contents: readonly unknown[];
  /** The dataset in shared memory, so that a user's arrays are copied there only once. */
  shared?: Packed;
}

/** Which workers hold which datasets, so that each is sent to a worker at most once. */
export class Residency {
  readonly #shared: boolean;
  readonly #residences = new WeakMap<DataObject, Residence>();
  readonly #collected = new FinalizationRegistry<Residence>(evict);
  #lastId = 0;

  constructor(shared: boolean) {
    this.#shared = shared;
  }

  nextId(): number {
    return ++this.#lastId;
  }

  holds(worker: WorkerLink, dataset: DataObject): boolean {
    return this.#residences.get(dataset)?.holders.has(worker) ?? false;
  }

  /** Notes that a worker has kept the dataset that it just made. */
  adopt(worker: WorkerLink, dataset: DataObject, id: number): void {
    this.#register(dataset, id).holders.add(worker);
  }

  /** What a job message must say for the worker to have the dataset. */
  send(worker: WorkerLink, dataset: DataObject): JobMessage['inputs'][number] {
    const residence = this.#current(dataset);
    const { id, holders } = residence;
    if (holders.has(worker)) return { id };
    if (this.#shared) residence.shared ??= share(pack(dataset));
    return { id, packed: residence.shared ?? mapTypedArrays(pack(dataset), copyArray) };
  }

  /** Notes that a job message with the dataset has gone out. */
  sent(worker: WorkerLink, dataset: DataObject): void {
    this.#residences.get(dataset)?.holders.add(worker);
  }

  /** Frees the workers' copies. The dataset is sent again if a job needs it. */
  release(dataset: DataObject): void {
    const residence = this.#residences.get(dataset);
    if (!residence) return;
    this.#residences.delete(dataset);
    this.#collected.unregister(residence);
    evict(residence);
  }

  #current(dataset: DataObject): Residence {
    const residence = this.#residences.get(dataset);
    const contents = contentsOf(dataset);
    const unchanged =
      residence?.contents.length === contents.length &&
      residence.contents.every((item, i) => item === contents[i]);
    if (unchanged) return residence;
    this.release(dataset);
    return this.#register(dataset, this.nextId());
  }

  #register(dataset: DataObject, id: number): Residence {
    const residence = { id, holders: new Set<WorkerLink>(), contents: contentsOf(dataset) };
    this.#residences.set(dataset, residence);
    this.#collected.register(dataset, residence, residence);
    return residence;
  }
}

function evict({ id, holders }: Residence): void {
  for (const worker of holders) worker.postMessage({ type: 'release', id });
}

function contentsOf(object: DataObject): unknown[] {
  const own = isDataset(object) ? [object.pointData, object.cellData] : [];
  const blocks = object.kind === 'multiblock' ? object.blocks : [];
  return [
    ...[...own, object.fieldData].flatMap((attributes) => [
      ...attributes,
      ...ROLES.map((role) => attributes.getRole(role)),
    ]),
    ...blocks.flatMap(({ data }) => (data ? contentsOf(data) : [])),
  ];
}
