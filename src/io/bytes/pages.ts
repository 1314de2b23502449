import type { ByteSource } from './byte-source.ts';

const PAGE_BYTES = 2 ** 20;

/** Bytes that arrive bit by bit. Fixed pages let it grow without ever holding two copies. */
export class Pages implements ByteSource {
  size = 0;
  readonly #pages: Uint8Array[] = [];

  append(chunk: Uint8Array): void {
    for (let done = 0; done < chunk.length; ) {
      const used = this.size % PAGE_BYTES;
      if (used === 0) this.#pages.push(new Uint8Array(PAGE_BYTES));
      const part = chunk.subarray(done, done + PAGE_BYTES - used);
      this.#pages[this.#pages.length - 1].set(part, used);
      done += part.length;
      this.size += part.length;
    }
  }

  read(position: number, length: number): Uint8Array {
    const count = Math.min(length, this.size - position);
    if (count <= 0) return new Uint8Array(0);
    const within = this.#withinPage(position, count);
    if (within.length === count) return within;
    const bytes = new Uint8Array(count);
    this.readInto(bytes, position);
    return bytes;
  }

  readInto(target: Uint8Array, position: number): void {
    for (let done = 0; done < target.length; ) {
      const part = this.#withinPage(position + done, target.length - done);
      target.set(part, done);
      done += part.length;
    }
  }

  close(): void {}

  #withinPage(position: number, length: number): Uint8Array {
    const start = position % PAGE_BYTES;
    return this.#pages[Math.floor(position / PAGE_BYTES)].subarray(start, start + length);
  }
}

/** The chunks of a stream, which is cancelled if the loop ends early. Not every browser iterates streams. */
export async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // A stream that has failed rejects with the error that is already on its way.
    await reader.cancel().catch(() => {});
  }
}
