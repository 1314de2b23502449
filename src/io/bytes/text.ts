export const NEWLINE = 0x0a;
export const SPACE = 0x20;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();

/** Below this length, a loop beats the fixed cost of a call to the decoder. */
const SHORT_TEXT = 24;

/** Blanks, tabs and line ends. */
export function isSpace(byte: number): boolean {
  return byte === SPACE || (byte >= 0x09 && byte <= 0x0d);
}

/**
 * Reads text as UTF-8 if it is valid as that.
 * @param fallback Gives the encoding of other text. Default: Latin-1.
 */
export function decodeText(bytes: Uint8Array, fallback?: () => string): string {
  if (bytes.length < SHORT_TEXT) {
    let text = '';
    for (let i = 0; i < bytes.length && bytes[i] < 0x80; i++) text += String.fromCharCode(bytes[i]);
    if (text.length === bytes.length) return text;
  }
  // A decoder refuses views of shared memory.
  const own = new Uint8Array(bytes);
  try {
    return utf8.decode(own);
  } catch {
    return new TextDecoder(fallback?.() ?? 'latin1').decode(own);
  }
}

export function encodeText(text: string): Uint8Array {
  return encoder.encode(text);
}
