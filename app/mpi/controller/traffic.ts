/**
 * All of a process's transfers. Every one is started without blocking, and every wait serves them
 * all, so that a blocking call never starves a receive that was started before it.
 */
import { setImmediate, setTimeout } from 'node:timers/promises';
import { ANY_TAG, type Handle, STATUS_INTS } from './abi.ts';
import type { Argument, Binding, FunctionName } from './binding.ts';
import { decodeMessage, encodeMessage, type Received } from './message.ts';

/** One request. It holds its buffers, which must outlive it. */
interface Request {
  readonly slot: ArrayBufferView;
  readonly args: readonly Argument[];
  readonly isBulk: boolean;
}

/** Work under way, which is done once it is matched and has no requests left. */
export interface Transfer<Result = void> {
  requests: Request[];
  /** Of a receive: what it waits for, until that comes. */
  wanted?: { channel: Handle; source: number; tag: number };
  result(): Result;
}

/** A transfer this large moves only while both ends poll, so its waits do not sleep. */
const BULK_BYTES = 2 ** 20;
const SPIN_MS = 0.2;
const LONGEST_NAP_MS = 1;
const NEVER_SET = new Int32Array(new SharedArrayBuffer(4));

export class Traffic {
  readonly mpi: Binding;
  /** The most bytes in one call of MPI, whose counts are 32-bit ints. */
  readonly chunkBytes: number;
  readonly sent = { messages: 0, bytes: 0 };
  readonly #status = new Int32Array(STATUS_INTS);
  readonly #flag = new Int32Array(1);
  /** In the order in which they were started, which is that in which receives are matched. */
  readonly #open = new Set<Transfer<unknown>>();

  constructor(mpi: Binding, chunkBytes: number) {
    this.mpi = mpi;
    this.chunkBytes = chunkBytes;
  }

  /** Starts a function whose last parameter takes its request. */
  request(name: FunctionName, ...args: Argument[]): Request {
    const slot = this.mpi.abi.slot();
    this.mpi.call(name, ...args, slot);
    const [buffer] = args;
    return { slot, args, isBulk: ArrayBuffer.isView(buffer) && buffer.byteLength >= BULK_BYTES };
  }

  /** Starts a function for each chunk of some bytes. */
  requestChunks(name: FunctionName, parts: readonly Uint8Array[], ...args: Argument[]): Request[] {
    const byte = this.mpi.abi.constant('byte');
    const requests: Request[] = [];
    for (const part of parts) {
      for (let start = 0; start < part.length; start += this.chunkBytes) {
        const chunk = part.subarray(start, start + this.chunkBytes);
        requests.push(this.request(name, chunk, chunk.length, byte, ...args));
      }
    }
    return requests;
  }

  encode(value: unknown): Uint8Array[] {
    const parts = encodeMessage(value);
    this.count(parts.reduce((sum, { length }) => sum + length, 0));
    return parts;
  }

  count(bytes: number): void {
    this.sent.messages++;
    this.sent.bytes += bytes;
  }

  start(requests: Request[]): Transfer {
    const transfer = { requests, result: (): void => {} };
    this.#open.add(transfer);
    return transfer;
  }

  send(channel: Handle, value: unknown, target: number, tag: number): Transfer {
    return this.start(this.requestChunks('Isend', this.encode(value), target, tag, channel));
  }

  receive<Value>(channel: Handle, source?: number, tag = ANY_TAG): Transfer<Received<Value>> {
    const wanted = { channel, source: source ?? this.mpi.abi.anySource, tag };
    // Asking once has MPI refuse a bad address here, and not in some later wait.
    this.#probe(wanted);
    const transfer = { requests: [], wanted, result: (): never => undefined as never };
    this.#open.add(transfer);
    return transfer;
  }

  wait<Result>(transfer: Transfer<Result>): Result {
    for (const since = performance.now(); !this.#advance(transfer); ) this.#nap(since);
    return transfer.result();
  }

  /** Like `wait`, but lets the event loop run. */
  async settle<Result>(transfer: Transfer<Result>): Promise<Result> {
    for (const since = performance.now(); !this.#advance(transfer); ) {
      await (this.#napMs(since) < LONGEST_NAP_MS ? setImmediate() : setTimeout(LONGEST_NAP_MS));
    }
    return transfer.result();
  }

  get isIdle(): boolean {
    return this.#open.size === 0;
  }

  /** Moves every transfer on, and gives whether one of them is done. */
  #advance(awaited: Transfer<unknown>): boolean {
    for (const transfer of this.#open) {
      if (transfer.wanted && this.#probe(transfer.wanted)) this.#match(transfer.wanted.channel);
      if (!transfer.wanted && this.#test(transfer.requests)) this.#open.delete(transfer);
    }
    return !this.#open.has(awaited);
  }

  #probe({ channel, source, tag }: Required<Transfer>['wanted']): boolean {
    this.mpi.call('Iprobe', source, tag, channel, this.#flag, this.#status);
    return this.#flag[0] !== 0;
  }

  /**
   * Gives the message that was just probed to the earliest receive that it fits. All its parts are
   * asked for at once, and MPI keeps their order, so no probe ever finds the middle of a message.
   */
  #match(channel: Handle): void {
    const { anySource, sourceInStatus } = this.mpi.abi;
    const [source, tag] = this.#status.subarray(sourceInStatus);
    const transfer = [...this.#open].find(
      ({ wanted }) =>
        wanted?.channel === channel &&
        [anySource, source].includes(wanted.source) &&
        [ANY_TAG, tag].includes(wanted.tag),
    ) as Transfer<Received<unknown>>;
    const ask = (parts: readonly Uint8Array[]): Request[] =>
      this.requestChunks('Irecv', parts, source, tag, channel);
    const { bodies, finish } = decodeMessage((part) => {
      const requests = ask([part]);
      for (const since = performance.now(); !this.#test(requests); ) this.#nap(since);
    });
    transfer.wanted = undefined;
    transfer.requests = ask(bodies);
    transfer.result = () => ({ value: finish(), source, tag });
  }

  /** Removes the requests that are done, and gives whether all are. */
  #test(requests: Request[]): boolean {
    for (; requests.length > 0; requests.pop()) {
      this.mpi.call('Test', requests[requests.length - 1].slot, this.#flag, this.#status);
      if (this.#flag[0] === 0) return false;
    }
    return true;
  }

  /** A rank that has long to wait leaves its core to those that work. */
  #napMs(since: number): number {
    const waited = performance.now() - since;
    if (waited < SPIN_MS) return 0;
    for (const { requests } of this.#open) if (requests.some(({ isBulk }) => isBulk)) return 0;
    return Math.min(waited / 8, LONGEST_NAP_MS);
  }

  #nap(since: number): void {
    const ms = this.#napMs(since);
    if (ms > 0) Atomics.wait(NEVER_SET, 0, 0, ms);
  }
}
