/**
 * Memory for a job's intermediate arrays. Touching a fresh page can cost more than all the work that
 * a kernel does on it, so buffers are kept for the next job, until none has come for a while.
 */
import type { Allocate } from '../data/array-types.ts';
import type { Executor } from './executor.ts';
import { whenIdle } from './when-idle.ts';

export interface Workspace extends Executor {
  /** Like `allocate`, but the array holds garbage at first, and must not outlive the workspace. */
  readonly scratch: Allocate;
}

/** Sizes rise in steps of 1/2³, so that a buffer still fits after a slider has moved a little. */
const STEP_BITS = 3;

/** Shared and plain buffers are kept apart, by the allocator that made them. */
const spares = new Map<Allocate, ArrayBufferLike[]>();
const putOffFreeing = whenIdle(() => spares.clear());

export function withScratch<T>(executor: Executor, job: (workspace: Workspace) => T): T {
  const { allocate } = executor;
  const taken: ArrayBufferLike[] = [];
  const scratch: Allocate = (type, length) => {
    const buffer = takeBuffer(allocate, length * type.BYTES_PER_ELEMENT);
    taken.push(buffer);
    return new type(buffer, 0, length);
  };
  const result = job({ ...executor, scratch });
  // Not after a failure, when another thread may still be writing.
  const free = [...(spares.get(allocate) ?? []), ...taken];
  spares.set(
    allocate,
    free.sort((a, b) => a.byteLength - b.byteLength),
  );
  putOffFreeing();
  return result;
}

function takeBuffer(allocate: Allocate, byteLength: number): ArrayBufferLike {
  const free = spares.get(allocate) ?? [];
  const fit = free.findIndex((buffer) => buffer.byteLength >= byteLength);
  if (fit >= 0) return free.splice(fit, 1)[0];
  // Giving one up for each that is made keeps the number of spares to what one job needs.
  free.pop();
  const step = 2 ** Math.max(Math.floor(Math.log2(byteLength)) - STEP_BITS, 3);
  return allocate(Float64Array, (Math.ceil(byteLength / step) * step) / 8).buffer;
}
