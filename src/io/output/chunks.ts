import { encodeText } from '../bytes/text.ts';

/** A file in the making: text and bytes, in order. */
export type Chunks = Iterable<string | Uint8Array>;

export interface OutputFile {
  /** From the folder of the main file, with forward slashes. */
  readonly path: string;
  readonly chunks: Chunks;
}

const GATHERED_LETTERS = 2 ** 16;

/** Encodes the text, gathering short stretches so that each write is worth its cost. */
export function* toBytes(chunks: Chunks): Generator<Uint8Array> {
  let text = '';
  for (const chunk of chunks) {
    if (typeof chunk === 'string') text += chunk;
    if (typeof chunk === 'string' && text.length < GATHERED_LETTERS) continue;
    if (text) yield encodeText(text);
    text = '';
    if (typeof chunk !== 'string') yield chunk;
  }
  if (text) yield encodeText(text);
}
