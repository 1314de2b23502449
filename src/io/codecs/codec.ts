import type { TypedArray } from '../../data/array-types.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { type Conversion, sizeOfType, storeValues } from '../values/store-values.ts';

/** Compressed blocks that follow one another, and the array that their values go to. */
export interface BlockBatch extends Conversion {
  packed: Uint8Array;
  /** Block `b` is `packed[starts[b]]` up to `packed[starts[b + 1]]`. */
  starts: Float64Array;
  /** The index of the batch's first block in the whole array. */
  firstBlock: number;
  blockBytes: number;
  totalBytes: number;
  target: TypedArray;
  /** For each block, zero or what went wrong. */
  faults: Uint8Array;
}

export const CORRUPT = 1;
export const MISFIT = 2;

export interface Codec {
  readonly name: string;
  /** No block can unpack to more than this many times its size. */
  readonly mostRatio: number;
  unpackBatch(executor: Executor, batch: BlockBatch): void | Promise<void>;
}

/** Deflate spends at least two bits on a match of 258 bytes. */
export const DEFLATE_RATIO = 1032;

const SHARD_BYTES = 2 ** 17;

/** @param unpack Gives the bytes of a block that should hold `size`. Throws if it is corrupt. */
export function defineCodec(
  name: string,
  mostRatio: number,
  unpack: (packed: Uint8Array, size: number) => Uint8Array,
): Codec {
  const attempt = (batch: BlockBatch, block: number): Uint8Array | undefined => {
    try {
      return unpack(packedBlock(batch, block), sizeOfBlock(batch, block));
    } catch {
      return undefined;
    }
  };
  const kernel = defineKernel<BlockBatch>(`unpack ${name}`, (batch, start, end) => {
    for (let block = start; block < end; block++) storeBlock(batch, block, attempt(batch, block));
  });
  return {
    name,
    mostRatio,
    unpackBatch: (executor, batch) =>
      executor.run(kernel, batch, batch.faults.length, Math.ceil(SHARD_BYTES / batch.blockBytes)),
  };
}

export function packedBlock({ packed, starts }: BlockBatch, block: number): Uint8Array {
  return packed.subarray(starts[block], starts[block + 1]);
}

export function sizeOfBlock(
  { firstBlock, blockBytes, totalBytes }: BlockBatch,
  block: number,
): number {
  return Math.min(blockBytes, totalBytes - (firstBlock + block) * blockBytes);
}

/** Puts a block's values in their place, or notes its fault. A corrupt block has no bytes. */
export function storeBlock(batch: BlockBatch, block: number, bytes: Uint8Array | undefined): void {
  const { target, faults } = batch;
  if (bytes?.length !== sizeOfBlock(batch, block)) {
    faults[block] = CORRUPT;
    return;
  }
  const offset = (batch.firstBlock + block) * batch.blockBytes;
  const valueBytes = sizeOfType(batch.from);
  const wanted = bytes.subarray(0, target.length * valueBytes - offset);
  if (!storeValues(wanted, batch, target, offset / valueBytes)) faults[block] = MISFIT;
}
