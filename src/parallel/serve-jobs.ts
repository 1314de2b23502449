import { copyArray } from '../data/array-types.ts';
import { type DataObject, isDataObject } from '../data/data-object.ts';
import { pack, unpack } from '../data/pack.ts';
import { toCellwrightError } from '../errors.ts';
import { findKernel, inlineExecutor } from './executor.ts';
import { cancelledError, type Jobs, runJob } from './job.ts';
import type { FromWorker, JobMessage, ToWorker } from './protocol.ts';
import { mapTypedArrays, received, share, transferablesOf } from './shared-memory.ts';
import { acceptOffer, createTeamExecutor, type ShardOffer, type TeamExecutor } from './team.ts';

type Reply = (message: FromWorker, transfer?: Transferable[]) => void;

/** Progress finer than this is not worth a message. */
const PROGRESS_STEP = 0.02;

/**
 * The worker's side of the pool. Returns the handler for messages from the pool.
 * @param loadKernel Loads a kernel that is not there from the start.
 */
export function serveJobs(
  jobs: Jobs,
  reply: Reply,
  loadKernel?: (name: string) => Promise<unknown>,
): (message: ToWorker) => void {
  const resident = new Map<number, DataObject>();
  const peers = new Map<number, MessagePort>();
  let current: AbortController | undefined;

  function createExecutor(stop: Int32Array | undefined, signal: AbortSignal): TeamExecutor {
    let reported = 0;
    const checkpoint = (): void => {
      if (signal.aborted || (stop && Atomics.load(stop, 0) !== 0)) throw cancelledError();
    };
    const onProgress = (fraction: number): void => {
      checkpoint();
      if (fraction - reported < PROGRESS_STEP) return;
      reported = fraction;
      reply({ type: 'progress', fraction });
    };
    return stop
      ? createTeamExecutor({ peers: [...peers.values()], checkpoint, maySleep: true, onProgress })
      : { ...inlineExecutor, progress: onProgress, dismiss(): void {} };
  }

  function replyWithDataset(dataset: DataObject, { resultId, stop }: JobMessage): void {
    const packed = pack(dataset);
    // Without shared memory the copy is made here and transferred, which costs the page nothing.
    const sent = stop ? share(packed) : mapTypedArrays(packed, copyArray);
    resident.set(resultId, stop ? unpack(sent) : dataset);
    reply({ type: 'dataset', packed: sent }, transferablesOf(sent));
  }

  function replyWithValue(result: unknown, inputs: DataObject[]): void {
    // A transfer would take a buffer away from the input that the result borrowed it from.
    const borrowed = new Set<ArrayBufferLike>(transferablesOf(inputs.map(pack)));
    const value = mapTypedArrays(result, (values) =>
      borrowed.has(values.buffer) ? copyArray(values) : values,
    );
    reply({ type: 'value', value }, transferablesOf(value));
  }

  async function run(job: JobMessage): Promise<void> {
    current = new AbortController();
    const { signal } = current;
    try {
      for (const { id, packed } of job.inputs)
        if (packed) resident.set(id, unpack(received(packed)));
      const inputs = job.inputs.map(({ id }) => resident.get(id) as DataObject);
      const executor = createExecutor(job.stop, signal);
      const result = await runJob(jobs, job, inputs, {
        executor,
        signal,
        warn: (message) => reply({ type: 'warning', message }),
      }).finally(executor.dismiss);
      if (isDataObject(result)) replyWithDataset(result, job);
      else replyWithValue(result, inputs);
    } catch (thrown) {
      const { code, message } = toCellwrightError(thrown);
      reply({ type: 'failure', code, message });
    }
  }

  function help(offer: ShardOffer): void {
    const accept = (): void => acceptOffer(offer);
    // If it fails to load, the leader takes every shard itself.
    if (loadKernel && !findKernel(offer.kernel)) loadKernel(offer.kernel).then(accept, accept);
    else accept();
  }

  return (message) => {
    switch (message.type) {
      case 'job':
        void run(message);
        break;
      case 'shards':
        help(message);
        break;
      case 'cancel':
        current?.abort();
        break;
      case 'release':
        resident.delete(message.id);
        break;
      case 'peer':
        peers.get(message.slot)?.close();
        peers.set(message.slot, message.port);
        message.port.onmessage = ({ data }) => help(data);
        break;
    }
  };
}
