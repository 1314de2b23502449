import type { TypedArray } from '../../data/array-types.ts';
import { defineKernel, type Kernel } from '../../parallel/executor.ts';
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
  readonly kernel: Kernel<BlockBatch>;
}

/** Gives the `size` bytes in a block, valid until the next call. Throws if the block is corrupt. */
export type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

export function defineCodec(name: string, mostRatio: number, unpack: Unpack): Codec {
  const kernel = defineKernel<BlockBatch>(`unpack ${name}`, (batch, start, end) => {
    for (let block = start; block < end; block++) {
      batch.faults[block] = unpackBlock(batch, block, unpack);
    }
  });
  return { name, mostRatio, kernel };
}

function unpackBlock(batch: BlockBatch, block: number, unpack: Unpack): number {
  const { packed, starts, blockBytes, target } = batch;
  const offset = (batch.firstBlock + block) * blockBytes;
  const size = Math.min(blockBytes, batch.totalBytes - offset);
  let bytes: Uint8Array;
  try {
    bytes = unpack(packed.subarray(starts[block], starts[block + 1]), size);
  } catch {
    return CORRUPT;
  }
  if (bytes.length !== size) return CORRUPT;
  const valueBytes = sizeOfType(batch.from);
  const wanted = bytes.subarray(0, target.length * valueBytes - offset);
  return storeValues(wanted, batch, target, offset / valueBytes) ? 0 : MISFIT;
}
