import type { DataObject } from '../data/data-object.ts';
import type { Dataset } from '../data/dataset.ts';
import { CellwrightError } from '../errors.ts';
import { inlineExecutor } from '../parallel/executor.ts';
import { reader } from './formats.ts';
import type { FileInformation } from './information.ts';
import { withFile } from './open-file.ts';
import { checkReadOptions, type ReadOptions } from './read-options.ts';
import { readWith } from './read-with.ts';
import { Reading } from './reading.ts';
import { locate } from './sources/locate.ts';
import type { Source } from './sources/source.ts';

export type { ReadOptions, Source };

/**
 * Reads a VTK, STL, PLY or OBJ file on the calling thread. Its content decides the format.
 * Ask for `read<DataObject>` where the file may hold a `MultiBlock` or a `FieldObject`.
 */
export async function read<T extends DataObject = Dataset>(
  source: Source,
  options: ReadOptions = {},
): Promise<T> {
  checkReadOptions(options);
  return readWith<T>(inlineExecutor, source, options);
}

/** Enough for the markup of nearly any XML file whose data is appended. */
const FIRST_DOWNLOAD_BYTES = 2 ** 18;

/** Tells what a file holds from its headers, without keeping its bulk data. */
export async function readInformation(
  source: Source,
  options: ReadOptions = {},
): Promise<FileInformation> {
  checkReadOptions(options);
  const describe = async (reading: Reading): Promise<FileInformation> =>
    withFile(await locate(source, reading), [0, 1], (file) => reader.describe(file));
  const hasty = new Reading(inlineExecutor, options);
  hasty.downloadLimit = FIRST_DOWNLOAD_BYTES;
  try {
    return await describe(hasty);
  } catch (thrown) {
    if (!hasty.truncated || !(thrown instanceof CellwrightError)) throw thrown;
    return describe(new Reading(inlineExecutor, options));
  }
}
