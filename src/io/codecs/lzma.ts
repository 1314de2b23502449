import * as xz from 'xz-decompress';
import { chunksOf } from '../bytes/pages.ts';
import { type Codec, packedBlock, sizeOfBlock, storeBlock } from './codec.ts';

/** The package is CommonJS, whose names Node finds only under `default`. */
const { XzReadableStream } = (xz as { default?: typeof xz }).default ?? xz;

/** VTK's "LZMA" blocks are whole xz streams. */
async function unpack(packed: Uint8Array, size: number): Promise<Uint8Array> {
  const input = new ReadableStream<Uint8Array>({
    start(controller): void {
      controller.enqueue(packed);
      controller.close();
    },
  });
  const bytes = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of chunksOf(new XzReadableStream(input))) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes.subarray(0, filled);
}

/** The decoder is asynchronous, so its blocks are not sharded. */
export const codec: Codec = {
  name: 'LZMA',
  mostRatio: 8192,
  async unpackBatch(_, batch): Promise<void> {
    for (let block = 0; block < batch.faults.length; block++) {
      const bytes = await unpack(packedBlock(batch, block), sizeOfBlock(batch, block)).catch(
        () => undefined,
      );
      storeBlock(batch, block, bytes);
      if (batch.faults[block] !== 0) return;
    }
  },
};
