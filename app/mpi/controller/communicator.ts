import type { TypedArray } from '../../../src/data/array-types.ts';
import { type Handle, type Operation, UNDEFINED_COLOR } from './abi.ts';
import { decodeMessage, type Received } from './message.ts';
import { reduceNumbers } from './reduce-numbers.ts';
import type { Traffic, Transfer } from './traffic.ts';

export interface ReceiveOptions {
  /** The rank to receive from. Default: any. */
  source?: number;
  /** Default: any. */
  tag?: number;
}

export interface CartesianOptions {
  /** Ranks along each axis, whose product is the size. For a 0, MPI chooses. */
  dimensions: readonly number[];
  /** Whether the axes wrap round: one answer, or one for each. Default: false. */
  periodic?: boolean | readonly boolean[];
}

/** Makes one value of two, from lower and from higher ranks. It must be associative. */
export type Combine<Value> = (lower: Value, higher: Value) => Value;

const Tag = { Scatter: 0, Gather: 1, Reduce: 2, AllToAll: 3 } as const;

/**
 * A group of MPI processes. A value that is sent may be a typed array, a dataset, a tree of blocks,
 * plain data, or lists and objects of those, of any size. All but `send` and `receive` and their
 * `Async` forms are collective: every rank must call them, in the same order.
 */
export class Communicator {
  /** This process's place, from 0. */
  readonly rank: number;
  /** How many ranks there are. */
  readonly size: number;
  readonly #traffic: Traffic;
  /** One for the user's messages, and one that keeps those of collectives apart from them. */
  #channels: readonly [user: Handle, collective: Handle] | undefined;

  /** @internal */
  constructor(traffic: Traffic, handle: Handle) {
    const { mpi } = traffic;
    this.#traffic = traffic;
    this.rank = mpi.int('Comm_rank', handle);
    this.size = mpi.int('Comm_size', handle);
    this.#channels = [handle, mpi.handle('Comm_dup', handle)];
  }

  /** What this process has handed to MPI so far, through any communicator. */
  get sent(): { messages: number; bytes: number } {
    return { ...this.#traffic.sent };
  }

  /** Returns once the value may be changed, which may be only when it is received. Default tag: 0. */
  send(value: unknown, target: number, tag = 0): void {
    this.#traffic.wait(this.#startSend(value, target, tag));
  }

  /** Starts to send. The value's arrays must not change until the promise resolves. */
  async sendAsync(value: unknown, target: number, tag = 0): Promise<void> {
    return this.#traffic.settle(this.#startSend(value, target, tag));
  }

  /** Waits for a message. Those from one rank with one tag come in the order that they were sent. */
  receive<Value>(options: ReceiveOptions = {}): Received<Value> {
    return this.#traffic.wait(this.#startReceive<Value>(options));
  }

  /** Like `receive`, while the event loop runs on. */
  async receiveAsync<Value>(options: ReceiveOptions = {}): Promise<Received<Value>> {
    return this.#traffic.settle(this.#startReceive<Value>(options));
  }

  /** Returns once every rank has called it. */
  barrier(): void {
    const traffic = this.#traffic;
    traffic.wait(traffic.start([traffic.request('Ibarrier', this.#collective)]));
  }

  /** The root's value, on every rank. Default root: 0. */
  broadcast<Value>(value: Value | undefined, root = 0): Value {
    const traffic = this.#traffic;
    const pass = (parts: readonly Uint8Array[]): void =>
      traffic.wait(traffic.start(traffic.requestChunks('Ibcast', parts, root, this.#collective)));
    if (this.rank === this.#checkRank(root)) {
      pass(traffic.encode(value));
      return value as Value;
    }
    const { bodies, finish } = decodeMessage((part) => pass([part]));
    pass(bodies);
    return finish() as Value;
  }

  /** Deals the root's list out, one value a rank. Default root: 0. */
  scatter<Value>(values: readonly Value[] | undefined, root = 0): Value {
    if (this.rank !== this.#checkRank(root)) return this.#take(root, Tag.Scatter);
    const list = this.#checkList(values);
    for (const [rank, value] of list.entries()) {
      if (rank !== root) this.#give(value, rank, Tag.Scatter);
    }
    return list[root];
  }

  /** On the root, every rank's value in the order of the ranks. Default root: 0. */
  gather<Value>(value: Value, root = 0): Value[] | undefined {
    if (this.rank !== this.#checkRank(root)) return void this.#give(value, root, Tag.Gather);
    return Array.from({ length: this.size }, (_, rank) =>
      rank === root ? value : this.#take<Value>(rank, Tag.Gather),
    );
  }

  /** On every rank, every rank's value. */
  allGather<Value>(value: Value): Value[] {
    return this.allReduce([value], (lower, higher) => lower.concat(higher));
  }

  /** Sends each rank its entry of the list, and gives theirs for this one. `undefined` is not sent. */
  allToAll<Value>(values: readonly (Value | undefined)[]): (Value | undefined)[] {
    const traffic = this.#traffic;
    const isSent = Int32Array.from(this.#checkList(values), (value, rank) =>
      Number(value !== undefined && rank !== this.rank),
    );
    // No rank gets past this before all have finished the exchange before.
    const expected = this.allReduce(isSent, 'sum')[this.rank];
    const sends = values.flatMap((value, rank) =>
      isSent[rank] ? traffic.send(this.#collective, value, rank, Tag.AllToAll) : [],
    );
    const received = Array.from(values, (value, rank) => (rank === this.rank ? value : undefined));
    for (let i = 0; i < expected; i++) {
      const transfer = traffic.receive<Value>(this.#collective, undefined, Tag.AllToAll);
      const { source, value } = traffic.wait(transfer);
      received[source] = value;
    }
    for (const send of sends) traffic.wait(send);
    return received;
  }

  /** On the root, all ranks' numbers combined element by element. Default root: 0. */
  reduce(value: number, operation: Operation, root?: number): number | undefined;
  reduce<Values extends TypedArray>(
    values: Values,
    operation: Operation,
    root?: number,
  ): Values | undefined;
  /** On the root, all ranks' values combined in a binary tree, in the order of the ranks. */
  reduce<Value>(value: Value, combine: Combine<Value>, root?: number): Value | undefined;
  reduce(value: unknown, how: Operation | Combine<unknown>, root = 0): unknown {
    const isRoot = this.rank === this.#checkRank(root);
    if (typeof how !== 'function') {
      const result = reduceNumbers(this.#traffic, this.#collective, value, how, root);
      return isRoot ? result : undefined;
    }
    let [result, reach] = [value, 1];
    for (; reach < this.size && !(this.rank & reach); reach *= 2) {
      const partner = this.rank + reach;
      if (partner < this.size) result = how(result, this.#take(partner, Tag.Reduce));
    }
    if (this.rank === 0 && isRoot) return result;
    this.#give(result, this.rank === 0 ? root : this.rank - reach, Tag.Reduce);
    return isRoot ? this.#take(0, Tag.Reduce) : undefined;
  }

  /** Like `reduce`, with the result on every rank. */
  allReduce(value: number, operation: Operation): number;
  allReduce<Values extends TypedArray>(values: Values, operation: Operation): Values;
  allReduce<Value>(value: Value, combine: Combine<Value>): Value;
  allReduce(value: unknown, how: Operation | Combine<unknown>): unknown {
    if (typeof how === 'function') return this.broadcast(this.reduce(value, how));
    return reduceNumbers(this.#traffic, this.#collective, value, how);
  }

  /**
   * A communicator of the ranks that give the same colour, a whole number from 0, in the order of
   * their keys. A rank that gives no colour gets none. Default key: the rank.
   */
  split(color: number, key?: number): Communicator;
  split(color: number | undefined, key?: number): Communicator | undefined;
  split(color: number | undefined, key: number = this.rank): Communicator | undefined {
    const given = color === undefined ? UNDEFINED_COLOR : this.#checkWhole('colour', color);
    // MPI_Comm_split blocks, and would not serve the receives that are under way.
    this.barrier();
    const handle = this.#traffic.mpi.handle('Comm_split', this.#user, given, key);
    return color === undefined ? undefined : new Communicator(this.#traffic, handle);
  }

  /** The same ranks, laid out on a grid. */
  cartesian({ dimensions, periodic = false }: CartesianOptions): CartesianCommunicator {
    const { mpi } = this.#traffic;
    const counts = Int32Array.from(dimensions, (count) => this.#checkWhole('dimension', count));
    const wraps = counts.map((_, axis) =>
      Number(Array.isArray(periodic) ? periodic[axis] : periodic),
    );
    const fixed = counts.reduce((product, count) => product * (count || 1), 1);
    if (counts.includes(0) ? this.size % fixed !== 0 : fixed !== this.size) {
      throw mpi.error(`${this.size} ranks do not fill a grid of [${dimensions.join(', ')}]`);
    }
    mpi.call('Dims_create', this.size, counts.length, counts);
    this.barrier();
    const handle = mpi.handle('Cart_create', this.#user, counts.length, counts, wraps, 0);
    return new CartesianCommunicator(
      this.#traffic,
      handle,
      [...counts],
      Array.from(wraps, Boolean),
    );
  }

  /** Frees the communicator. MPI has room for only a few thousand at a time. */
  dispose(): void {
    const { mpi } = this.#traffic;
    for (const channel of this.#channels ?? []) {
      const slot = mpi.abi.slot();
      slot[0] = channel;
      mpi.call('Comm_free', slot);
    }
    this.#channels = undefined;
  }

  get #user(): Handle {
    return this.#channel(0);
  }

  get #collective(): Handle {
    return this.#channel(1);
  }

  #channel(index: 0 | 1): Handle {
    if (this.#channels) return this.#channels[index];
    throw this.#traffic.mpi.error('The communicator has been disposed');
  }

  #startSend(value: unknown, target: number, tag: number): Transfer {
    this.#checkWhole('tag', tag);
    return this.#traffic.send(this.#user, value, this.#checkWhole('rank', target), tag);
  }

  #startReceive<Value>({ source, tag }: ReceiveOptions): Transfer<Received<Value>> {
    if (source !== undefined) this.#checkRank(source);
    if (tag !== undefined) this.#checkWhole('tag', tag);
    return this.#traffic.receive(this.#user, source, tag);
  }

  #give(value: unknown, target: number, tag: number): void {
    this.#traffic.wait(this.#traffic.send(this.#collective, value, target, tag));
  }

  #take<Value>(source: number, tag: number): Value {
    return this.#traffic.wait(this.#traffic.receive<Value>(this.#collective, source, tag)).value;
  }

  /** Negative numbers are wildcards to MPI, and differ between its makes. */
  #checkWhole(name: string, value: number): number {
    if (value === (value | 0) && value >= 0) return value;
    throw this.#traffic.mpi.error(`A ${name} must be a whole number from 0, not ${value}`);
  }

  #checkRank(rank: number): number {
    if (this.#checkWhole('rank', rank) < this.size) return rank;
    throw this.#traffic.mpi.error(`There is no rank ${rank}; they go from 0 to ${this.size - 1}`);
  }

  #checkList<Value>(values: readonly Value[] | undefined): readonly Value[] {
    if (values?.length === this.size) return values;
    throw this.#traffic.mpi.error(`Give a list of ${this.size} values, one for each rank`);
  }
}

/** Ranks on a grid. The last axis counts fastest. */
export class CartesianCommunicator extends Communicator {
  /** Ranks along each axis. */
  readonly dimensions: readonly number[];
  readonly periodic: readonly boolean[];
  /** This rank's place. */
  readonly coordinates: readonly number[];

  /** @internal */
  constructor(traffic: Traffic, handle: Handle, dimensions: number[], periodic: boolean[]) {
    super(traffic, handle);
    this.dimensions = dimensions;
    this.periodic = periodic;
    const coordinates = new Int32Array(dimensions.length);
    traffic.mpi.call('Cart_coords', handle, this.rank, dimensions.length, coordinates);
    this.coordinates = [...coordinates];
  }

  /** The rank at a place. None past the end of an axis that does not wrap. */
  rankAt(coordinates: readonly number[]): number | undefined {
    let rank = 0;
    for (const [axis, count] of this.dimensions.entries()) {
      const given = coordinates[axis];
      const index = this.periodic[axis] ? ((given % count) + count) % count : given;
      if (!(Number.isInteger(index) && index >= 0 && index < count)) return undefined;
      rank = rank * count + index;
    }
    return rank;
  }

  /** The rank so many steps along an axis, which may be negative. Default: 1. */
  neighbor(axis: number, steps = 1): number | undefined {
    return this.rankAt(this.coordinates.with(axis, this.coordinates[axis] + steps));
  }
}
