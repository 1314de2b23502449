/** In the page's build, this takes the place of `worker/scripts.ts` and `saving/page-script.ts`. */
import { SCRIPT_ID } from '../saving/pack-page.ts';

const inline = globalThis.document?.getElementById(SCRIPT_ID)?.textContent;

/** A page that was opened from disk can start a worker only from a data URL. */
export const pageScript: string = inline
  ? `data:text/javascript;charset=utf-8,${encodeURIComponent(inline)}`
  : import.meta.url;
export const scriptUrl = (): string => pageScript;
export const listChunks = async (): Promise<[]> => [];
