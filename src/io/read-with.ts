import type { DataObject } from '../data/data-object.ts';
import type { Dataset } from '../data/dataset.ts';
import type { Executor } from '../parallel/executor.ts';
import { reader } from './formats.ts';
import { withFile } from './open-file.ts';
import type { ReadOptions } from './read-options.ts';
import { Reading } from './reading.ts';
import { locate } from './sources/locate.ts';
import type { Source } from './sources/source.ts';

/** Like `read`, for options that have been checked, with the executor's memory, threads and progress. */
export async function readWith<T extends DataObject = Dataset>(
  executor: Executor,
  source: Source,
  options: ReadOptions = {},
): Promise<T> {
  const reading = new Reading(executor, options);
  const { piece = 0, pieces = 1 } = options;
  const origin = await locate(source, reading);
  const data = await withFile(origin, [0, 1], (file) => reader.read(file, { piece, pieces }));
  reading.checkSelection(origin.name);
  await reading.report(1);
  return data as T;
}
