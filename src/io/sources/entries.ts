/** Which files of a set a read can start at. */
import { listNames } from '../../data/attributes.ts';
import { CellwrightError } from '../../errors.ts';
import { inlineExecutor } from '../../parallel/executor.ts';
import { formatOf } from '../formats.ts';
import type { Origin } from '../input-file.ts';
import { originOf, withFile } from '../open-file.ts';
import type { ReadOptions } from '../read-options.ts';
import { Reading } from '../reading.ts';
import { FileSet } from './file-set.ts';
import { baseName, extensionOf, type Location } from './location.ts';
import type { NamedFile } from './source.ts';

const INDEXES = /^(series|pvd|vtm|vtmb|vtpd|vtpc|vthb|pvt[upirs])$/;

export const DATASETS = /^(vt[kupirs]|stl|ply|obj)$/;

/** The file of a set that a read starts at. */
export async function entryOf(
  files: readonly NamedFile[],
  { entry, signal }: ReadOptions,
): Promise<Location> {
  const entries = entry === undefined ? await findEntries(files, { signal }) : [entry];
  if (entries.length === 1) return new FileSet(files).entry(entries[0]);
  throw new CellwrightError(
    'bad-option',
    entries.length === 0
      ? `The set has no VTK, STL, PLY or OBJ file; it has ${listNames(files.map(({ path }) => path))}`
      : `The set has ${entries.length} separate files, ${listNames(entries)}; choose one with the option entry`,
  );
}

/** The paths of the files in a set that can be read, and that no other file of it refers to. */
export async function findEntries(
  files: readonly NamedFile[],
  options: ReadOptions = {},
): Promise<string[]> {
  const set = new FileSet(files);
  if (files.length === 1) return set.paths;
  const visible = set.paths.filter((path) => !baseName(path).startsWith('.'));
  const indexes = visible.filter((path) => INDEXES.test(extensionOf(path)));
  const reading = new Reading(inlineExecutor, options);
  const named = new Set<string>();
  for (const path of indexes) {
    const location = set.entry(path);
    for (const target of await referencesOf({
      location,
      reading,
      name: location.name,
      chain: [],
    })) {
      named.add(target.location.id);
    }
  }
  const readable = [...indexes, ...visible.filter((path) => DATASETS.test(extensionOf(path)))];
  const entries = readable.filter((path) => !named.has(path));
  // Files that all refer to each other get the error that says so when one is read.
  return entries.length > 0 ? entries : readable.slice(0, 1);
}

export function referencesOf(origin: Origin): Promise<Origin[]> {
  return withFile(origin, [0, 0], async (file) => {
    const references = await (await formatOf(file)).references?.(file);
    return references?.map((reference) => originOf(file, reference)) ?? [];
  });
}
