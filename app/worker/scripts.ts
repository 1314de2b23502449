import url from './browser.ts?worker&url';

/** A worker that loads its chunks on demand. The library's build puts `packaged-scripts.ts` here. */
export const fullScript: string = url;
export const smallScript: string | undefined = undefined;
