/**
 * Sharding over shared memory. The leader offers a pass to its peers, and then everyone, the
 * leader too, claims shards from one atomic counter. The leader waits only for shards that were
 * claimed, so a peer that is busy or still starting costs nothing.
 */
import { CellwrightError, type ErrorCode, toCellwrightError } from '../errors.ts';
import {
  type Executor,
  findKernel,
  inlineExecutor,
  type Kernel,
  runShard,
  SHARD_SIZE,
  shardCount,
} from './executor.ts';
import { countSharedBytes } from './shared-garbage.ts';
import { allocateShared, takeNewBytes } from './shared-memory.ts';

export interface ShardOffer {
  type: 'shards';
  kernel: string;
  args: unknown;
  count: number;
  shardSize: number;
  /** Shared memory that the leader has allocated since its last offer. */
  newBytes: number;
  /** The counters below, then the character codes of a failure's code and message. */
  control: Int32Array;
}

const NEXT = 0;
const DONE = 1;
/** Set while a job's leader has yet to offer its next pass. */
const AWAITED = 2;
const FAILURE_LENGTH = 3;
const FAILURE_TEXT = 4;
const CONTROL_LENGTH = 512;

export interface Leader {
  readonly peers: readonly { postMessage(offer: ShardOffer): void }[];
  /** Throws if the work should stop. Called between shards, and while waiting. */
  checkpoint(): void;
  /** Whether the thread may sleep while it waits. A page's main thread may not, and spins. */
  readonly maySleep: boolean;
  onProgress?(fraction: number): void;
}

/** How long a leader sleeps before it looks for a cancellation. */
const NAP_MS = 20;
/**
 * How long a thread stays awake for a pass to end, or for the next to begin. Waking it can take as
 * long as a short pass does, and tends to put it on the core of the thread that woke it.
 */
const LINGER_MS = 1.5;

function linger(isWaiting: () => boolean): void {
  const end = performance.now() + LINGER_MS;
  while (isWaiting() && performance.now() < end);
}

/** A checkpoint may read the clock, which leaves garbage, so a spinning thread has few. */
const SPINS = 100_000;

function spin(control: Int32Array, done: number): void {
  for (let turn = 0; turn < SPINS && Atomics.load(control, DONE) === done; turn++);
}

export interface TeamExecutor extends Executor {
  /** Lets the peers that wait for the next pass go back to their messages. */
  dismiss(): void;
}

export function createTeamExecutor(leader: Leader): TeamExecutor {
  let lastControl: Int32Array | undefined;
  const dismiss = (): void => {
    if (lastControl) Atomics.store(lastControl, AWAITED, 0);
  };
  return {
    threads: leader.peers.length + 1,
    allocate: allocateShared,
    run(kernel, args, count, shardSize = SHARD_SIZE): void {
      leader.checkpoint();
      if (count <= shardSize) {
        inlineExecutor.run(kernel, args, count, shardSize);
        return;
      }
      const newBytes = takeNewBytes();
      const control = allocateShared(Int32Array, CONTROL_LENGTH);
      control[AWAITED] = Number(leader.maySleep);
      const pass = { kernel: kernel.name, args, count, shardSize, newBytes, control };
      const offer: ShardOffer = { type: 'shards', ...pass };
      const peers = leader.peers.slice(0, shardCount(count, shardSize) - 1);
      for (const peer of peers) peer.postMessage(offer);
      dismiss();
      lastControl = control;
      lead(leader, kernel, args, offer);
    },
    progress(fraction): void {
      leader.checkpoint();
      leader.onProgress?.(fraction);
    },
    dismiss,
  };
}

function lead<Args>(leader: Leader, kernel: Kernel<Args>, args: Args, offer: ShardOffer): void {
  const { control } = offer;
  const shards = shardCount(offer.count, offer.shardSize);
  try {
    takeShards(kernel, args, offer, leader.checkpoint);
    if (leader.maySleep) linger(() => Atomics.load(control, DONE) < shards);
    for (let done = Atomics.load(control, DONE); done < shards; ) {
      throwPeerFailure(control);
      leader.checkpoint();
      if (leader.maySleep) Atomics.wait(control, DONE, done, NAP_MS);
      else spin(control, done);
      done = Atomics.load(control, DONE);
    }
  } finally {
    // After a failure, this leaves the peers nothing more to claim.
    Atomics.store(control, NEXT, shards);
  }
}

/** A peer's part: takes shards of the offer until none are left. */
export function acceptOffer(offer: ShardOffer): void {
  countSharedBytes(offer.newBytes);
  const kernel = findKernel(offer.kernel);
  if (!kernel) return;
  try {
    takeShards(kernel, offer.args, offer);
  } catch (thrown) {
    const { code, message } = toCellwrightError(thrown);
    const text = `${code} ${message}`.slice(0, CONTROL_LENGTH - FAILURE_TEXT);
    for (let i = 0; i < text.length; i++) offer.control[FAILURE_TEXT + i] = text.charCodeAt(i);
    Atomics.store(offer.control, FAILURE_LENGTH, text.length);
  }
  Atomics.notify(offer.control, DONE);
  linger(() => Atomics.load(offer.control, AWAITED) === 1);
}

function takeShards<Args>(
  kernel: Kernel<Args>,
  args: Args,
  { count, shardSize, control }: ShardOffer,
  checkpoint?: () => void,
): void {
  const shards = shardCount(count, shardSize);
  for (let shard = Atomics.add(control, NEXT, 1); shard < shards; ) {
    runShard(kernel, args, count, shardSize, shard);
    Atomics.add(control, DONE, 1);
    checkpoint?.();
    shard = Atomics.add(control, NEXT, 1);
  }
}

function throwPeerFailure(control: Int32Array): void {
  const length = Atomics.load(control, FAILURE_LENGTH);
  if (length === 0) return;
  const text = String.fromCharCode(...control.subarray(FAILURE_TEXT, FAILURE_TEXT + length));
  const space = text.indexOf(' ');
  throw new CellwrightError(text.slice(0, space) as ErrorCode, text.slice(space + 1));
}
