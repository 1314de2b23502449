import type { Packed } from '../data/pack.ts';
import type { ErrorCode } from '../errors.ts';
import type { ShardOffer } from './team.ts';

export interface JobMessage {
  type: 'job';
  name: string;
  parameters: unknown;
  /** Each input's id, with its data unless the worker holds it already. */
  inputs: { id: number; packed?: Packed }[];
  /** The id under which the worker keeps the result, if that is a dataset. */
  resultId: number;
  /** Set to 1 to stop the job at its next shard. Present only where memory is shared. */
  stop?: Int32Array;
}

export type ToWorker =
  | JobMessage
  | ShardOffer
  | { type: 'cancel' }
  | { type: 'release'; id: number }
  | { type: 'peer'; slot: number; port: MessagePort };

export type FromWorker =
  | { type: 'progress'; fraction: number }
  | { type: 'warning'; message: string }
  | { type: 'dataset'; packed: Packed }
  | { type: 'value'; value: unknown }
  | { type: 'failure'; code: ErrorCode; message: string };

/** The pool's end of a Web Worker or of a Node worker thread. */
export interface WorkerLink {
  postMessage(message: ToWorker, transfer?: Transferable[]): void;
  /** Whether the worker keeps a Node process from exiting. */
  keepAlive(alive: boolean): void;
  terminate(): void;
}

export interface WorkerEvents {
  onMessage(message: FromWorker): void;
  /** The worker failed to start, crashed or exited. May be called more than once. */
  onDeath(reason: string): void;
}

export type SpawnWorker = (events: WorkerEvents) => WorkerLink;
