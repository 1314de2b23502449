import type { Origin } from '../input-file.ts';
import type { ReadOptions } from '../read-options.ts';
import type { Reading } from '../reading.ts';
import { contentLocation, type Location } from './location.ts';
import { portableSource, type Source } from './source.ts';
import { urlLocation } from './url-location.ts';

/** The file that a read starts at. */
export async function locate(source: Source, reading: Reading): Promise<Origin> {
  const location = await locationOf(source, reading.options);
  return { location, reading, name: reading.options.name ?? location.name, chain: [] };
}

async function locationOf(source: Source, options: ReadOptions): Promise<Location> {
  const portable = portableSource(source);
  if (typeof portable === 'string') return urlLocation(new URL(portable));
  if (!Array.isArray(portable)) return contentLocation(portable);
  return (await import('./entries.ts')).entryOf(portable, options);
}
