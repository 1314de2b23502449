import { chunksOf } from '../bytes/pages.ts';
import { type Codec, packedBlock, sizeOfBlock, storeBlock } from './codec.ts';

type Decode = (packed: ReadableStream<Uint8Array<ArrayBuffer>>) => ReadableStream<Uint8Array>;

async function unpack(decode: Decode, packed: Uint8Array, size: number): Promise<Uint8Array> {
  const input = new ReadableStream<Uint8Array<ArrayBuffer>>({
    start(controller): void {
      // A copy, since streams refuse shared memory.
      controller.enqueue(new Uint8Array(packed));
      controller.close();
    },
  });
  const bytes = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of chunksOf(decode(input))) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes.subarray(0, filled);
}

/** A codec whose decoder is asynchronous, so that its blocks are not sharded. */
export function streamCodec(name: string, mostRatio: number, decode: Decode): Codec {
  return {
    name,
    mostRatio,
    async unpackBatch(_, batch): Promise<void> {
      for (let block = 0; block < batch.faults.length; block++) {
        const bytes = unpack(decode, packedBlock(batch, block), sizeOfBlock(batch, block));
        storeBlock(batch, block, await bytes.catch(() => undefined));
        if (batch.faults[block] !== 0) return;
      }
    },
  };
}
