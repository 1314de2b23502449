/** Random access to a file's bytes, so that a parser holds only the part that it is working on. */
export interface ByteSource {
  readonly size: number;
  /** Up to `length` bytes, fewer only at the end. They are for reading only. */
  read(position: number, length: number): Uint8Array;
  /** Fills `target`, which must not reach past the end. */
  readInto(target: Uint8Array, position: number): void;
  close(): void;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  const read = (position: number, length: number): Uint8Array =>
    bytes.subarray(position, position + length);
  return {
    size: bytes.length,
    read,
    readInto: (target, position) => target.set(read(position, target.length)),
    close(): void {},
  };
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
