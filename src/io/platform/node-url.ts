import { pathToFileURL } from 'node:url';

/** A string is a path, unless it starts like a URL. */
export function toUrl(text: string): URL {
  return /^(https?:\/\/|file:\/\/|data:|blob:)/i.test(text) ? new URL(text) : pathToFileURL(text);
}
