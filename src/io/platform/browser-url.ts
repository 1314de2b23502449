export function toUrl(text: string): URL {
  return new URL(text, globalThis.document?.baseURI ?? globalThis.location?.href);
}
