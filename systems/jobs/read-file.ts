import { type DataObject, datasetsOf } from '../../src/data/data-object.ts';
import type { ReadOptions, Source } from '../../src/io/read.ts';
import { readWith } from '../../src/io/read-with.ts';
import type { Job } from '../../src/parallel/job.ts';

/** A file, with those of its read options that can be sent to a worker. */
export interface FileOptions extends Omit<ReadOptions, 'signal' | 'onProgress' | 'onWarning'> {
  /** A URL, a `File` or `Blob`, bytes, a set of files, or in Node a path. */
  source: Source;
}

export const read: Job = async (_, { source, ...options }: FileOptions, context) => {
  const { executor, signal, warn } = context;
  return measured(await readWith(executor, source, { ...options, signal, onWarning: warn }));
};

export const describe: Job = async (_, { source, ...options }: FileOptions, { signal }) =>
  (await import('../../src/io/read.ts')).readInformation(source, { ...options, signal });

/** Finds the bounds and ranges here, so that the page never has to scan a whole file's arrays. */
function measured(data: DataObject): DataObject {
  for (const dataset of datasetsOf(data)) {
    dataset.knownBounds = dataset.bounds;
    for (const array of [...dataset.pointData, ...dataset.cellData]) {
      if (array.type !== 'string') array.range();
    }
  }
  return data;
}
