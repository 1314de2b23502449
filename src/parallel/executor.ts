import { type Allocate, allocateLocal } from '../data/array-types.ts';

/**
 * One pass of an algorithm, over the items `start` up to `end`, which make up shard `shard`.
 * `args` is plain data. A kernel writes only to arrays from `Executor.allocate`, and what it
 * writes must not depend on which thread runs a shard, or when.
 */
export interface Kernel<Args> {
  readonly name: string;
  readonly run: (args: Args, start: number, end: number, shard: number) => void;
}

/** Runs kernels: on the calling thread alone, or together with the pool's other threads. */
export interface Executor {
  /** How many threads may take shards. Results must not depend on it. */
  readonly threads: number;
  /**
   * Given when only the options of a pipeline's node have changed since its last run. What a filter
   * learns of its input may be kept for as long as this stays the same.
   */
  readonly inputVersion?: string;
  /** Makes a zeroed array that every thread can write. */
  readonly allocate: Allocate;
  /** Runs a kernel over `count` items, in shards of `shardSize`, and returns when all are done. */
  run<Args>(kernel: Kernel<Args>, args: Args, count: number, shardSize?: number): void;
  /** Reports the part of the job that is done, from 0 to 1. Throws if the job was cancelled. */
  progress(fraction: number): void;
}

/** Large enough to hide the cost of claiming a shard, and small enough to balance the load. */
export const SHARD_SIZE = 16_384;

export function shardCount(count: number, shardSize: number = SHARD_SIZE): number {
  return Math.ceil(count / shardSize);
}

const kernels = new Map<string, Kernel<never>>();

/** Gives a kernel a name of its own, by which any thread that has its module can take its shards. */
export function defineKernel<Args>(name: string, run: Kernel<Args>['run']): Kernel<Args> {
  const kernel = { name, run };
  kernels.set(name, kernel);
  return kernel;
}

export function findKernel(name: string): Kernel<unknown> | undefined {
  return kernels.get(name) as Kernel<unknown> | undefined;
}

export function runShard<Args>(
  kernel: Kernel<Args>,
  args: Args,
  count: number,
  shardSize: number,
  shard: number,
): void {
  kernel.run(args, shard * shardSize, Math.min((shard + 1) * shardSize, count), shard);
}

/** Runs every shard on the calling thread. */
export const inlineExecutor: Executor = {
  threads: 1,
  allocate: allocateLocal,
  run(kernel, args, count, shardSize = SHARD_SIZE): void {
    const shards = shardCount(count, shardSize);
    for (let shard = 0; shard < shards; shard++) runShard(kernel, args, count, shardSize, shard);
  },
  progress(): void {},
};
