/** Where the worker is. The package's build and the viewer page's build each replace this module. */
import url from './browser.ts?worker&url';

/** For each of a worker's chunks, its URL and the places of the chunks that it needs. */
export type ChunkList = readonly (readonly [url: string, needs: readonly number[]])[];

export const scriptUrl = (): string => url;

/** Only the package's worker asks: any other finds its chunks by itself. */
export const listChunks = async (): Promise<ChunkList> => [];
