/** The binary form of an array: a header of sizes, then its bytes, plain or in compressed blocks. */
import type { TypedArray } from '../../data/array-types.ts';
import { type BlockBatch, CORRUPT, type Codec } from '../codecs/codec.ts';
import {
  allocateRun,
  type BinaryRun,
  type ByteStream,
  checkAvailable,
  fillOrFail,
  misfitMessage,
  readBinary,
} from '../values/read-binary.ts';
import { sizeOfType, storeValues } from '../values/store-values.ts';

/** How one file stores all of its binary arrays. */
export interface BinaryLayout {
  readonly bigEndian: boolean;
  readonly headerBytes: 4 | 8;
  readonly codec: Codec | undefined;
}

export interface Payload {
  /** The size of the values, after any decompression. */
  readonly byteLength: number;
  /** Reads the first `run.count` values. Call it once. */
  read(run: BinaryRun): Promise<TypedArray>;
}

interface Blocks {
  readonly codec: Codec;
  readonly packedSizes: Float64Array;
  readonly blockBytes: number;
  readonly totalBytes: number;
}

/** How many unpacked bytes each thread takes between two reports of progress. */
const BATCH_BYTES = 2 ** 22;
const BATCH_BLOCKS = 2 ** 10;

export function openPayload(stream: ByteStream, layout: BinaryLayout, label: string): Payload {
  const start = stream.position;
  const sizes = (count: number): Float64Array => readSizes(stream, layout, count, label);
  const { codec } = layout;
  if (!codec) return { byteLength: sizes(1)[0], read: (run) => readBinary(stream, run) };
  const [count] = sizes(1);
  const [blockBytes, lastBytes] = count > 0 ? sizes(2) : [0, 0];
  const packedSizes = sizes(count);
  checkAvailable(stream, sum(packedSizes), label);
  const totalBytes = Math.max(count - 1, 0) * blockBytes + (lastBytes || blockBytes);
  const impossible = packedSizes.some(
    (packed, block) =>
      Math.min(blockBytes, totalBytes - block * blockBytes) > packed * codec.mostRatio,
  );
  if (
    impossible ||
    (count > 1 && lastBytes > blockBytes) ||
    lastBytes > sum(packedSizes) * codec.mostRatio
  ) {
    stream.file.fail(`the header of ${label} gives sizes that ${codec.name} cannot make`, start);
  }
  const blocks = {
    codec,
    packedSizes,
    blockBytes: count === 1 ? totalBytes : blockBytes,
    totalBytes,
  };
  return { byteLength: totalBytes, read: (run) => readBlocks(stream, blocks, run) };
}

function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}

function readSizes(
  stream: ByteStream,
  layout: BinaryLayout,
  count: number,
  label: string,
): Float64Array {
  const { headerBytes, bigEndian } = layout;
  checkAvailable(stream, count * headerBytes, `the header of ${label}`);
  const bytes = new Uint8Array(count * headerBytes);
  fillOrFail(stream, bytes, `the header of ${label}`);
  const sizes = new Float64Array(count);
  const from = headerBytes === 4 ? 'uint32' : 'uint64';
  storeValues(bytes, { from, to: 'float64', bigEndian }, sizes, 0);
  return sizes;
}

async function readBlocks(stream: ByteStream, blocks: Blocks, run: BinaryRun): Promise<TypedArray> {
  const { file } = stream;
  const { codec, packedSizes, blockBytes, totalBytes } = blocks;
  const { from, to, bigEndian, count, label } = run;
  const wantedBytes = count * sizeOfType(from);
  if (blockBytes % sizeOfType(from) !== 0) return readSplitValues(stream, blocks, run);
  const target = allocateRun(file, run);
  if (count === 0) return target;
  const { executor } = file.reading;
  const blockCount = Math.ceil(wantedBytes / blockBytes);
  // The last block is unpacked whole, however little of it is wanted.
  file.reading.spend(Math.min(blockCount * blockBytes, totalBytes) - wantedBytes, file.name);
  const perBatch = executor.threads * Math.min(Math.ceil(BATCH_BYTES / blockBytes), BATCH_BLOCKS);
  let packed: Uint8Array = new Uint8Array(0);
  for (let firstBlock = 0; firstBlock < blockCount; firstBlock += perBatch) {
    const sizes = packedSizes.subarray(firstBlock, Math.min(firstBlock + perBatch, blockCount));
    const starts = executor.allocate(Float64Array, sizes.length + 1);
    for (let i = 0; i < sizes.length; i++) starts[i + 1] = starts[i] + sizes[i];
    const packedBytes = starts[sizes.length];
    if (packed.length < packedBytes)
      packed = executor.allocate(Uint8Array, Math.ceil(1.1 * packedBytes));
    const position = stream.position;
    fillOrFail(stream, packed.subarray(0, packedBytes), label);
    const faults = executor.allocate(Uint8Array, sizes.length);
    const batch: BlockBatch = {
      from,
      to,
      bigEndian,
      packed,
      starts,
      firstBlock,
      blockBytes,
      totalBytes,
      target,
      faults,
    };
    await codec.unpackBatch(executor, batch);
    const bad = faults.findIndex((fault) => fault !== 0);
    if (bad >= 0) {
      const corrupt = `block ${firstBlock + bad + 1} of ${label} is not valid ${codec.name} data of the size that its header gives`;
      file.fail(faults[bad] === CORRUPT ? corrupt : misfitMessage(run), position);
    }
    await file.advance(stream.position - position);
  }
  return target;
}

/** For blocks that end in the middle of a value: unpacks them all as bytes first. */
async function readSplitValues(
  stream: ByteStream,
  blocks: Blocks,
  run: BinaryRun,
): Promise<TypedArray> {
  const count = run.count * sizeOfType(run.from);
  const bytes = await readBlocks(stream, blocks, {
    ...run,
    from: 'uint8',
    to: 'uint8',
    count,
    afterZero: false,
  });
  const target = allocateRun(stream.file, run);
  if (storeValues(bytes as Uint8Array, run, target, 0)) return target;
  return stream.file.fail(misfitMessage(run), stream.position);
}
