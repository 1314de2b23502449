import { listNames } from '../../data/attributes.ts';
import { CellwrightError } from '../../errors.ts';
import { inlineExecutor } from '../../parallel/executor.ts';
import { formatOf } from '../formats.ts';
import type { Origin } from '../input-file.ts';
import { originOf, withFile } from '../open-file.ts';
import type { ReadOptions } from '../read-options.ts';
import { Reading } from '../reading.ts';
import { FileSet } from './file-set.ts';
import { baseName, contentLocation, extensionOf, type Location } from './location.ts';
import { type NamedFile, portableSource, type Source } from './source.ts';
import { urlLocation } from './url-location.ts';

const INDEXES = /^(series|pvd|vtm|vtmb|vtpd|vtpc|vthb|pvt[upirs])$/;
const DATASETS = /^(vt[kupirs]|stl|ply|obj)$/;

/** The file that a read starts at. */
export async function locate(source: Source, reading: Reading): Promise<Origin> {
  const location = await locationOf(source, reading.options);
  return { location, reading, name: reading.options.name ?? location.name, chain: [] };
}

async function locationOf(source: Source, { entry, signal }: ReadOptions): Promise<Location> {
  const portable = portableSource(source);
  if (typeof portable === 'string') return urlLocation(new URL(portable));
  if (!Array.isArray(portable)) return contentLocation(portable);
  const entries = entry === undefined ? await findEntries(portable, { signal }) : [entry];
  if (entries.length === 1) return new FileSet(portable).entry(entries[0]);
  throw new CellwrightError(
    'bad-option',
    entries.length === 0
      ? `The set has no VTK, STL, PLY or OBJ file; it has ${listNames(portable.map(({ path }) => path))}`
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

function referencesOf(origin: Origin): Promise<Origin[]> {
  return withFile(origin, [0, 0], async (file) => {
    const references = await (await formatOf(file)).references?.(file);
    return references?.map((reference) => originOf(file, reference)) ?? [];
  });
}

/**
 * Every file that a source refers to, directly or through others, at any time step: absolute URLs,
 * or paths in a set. Missing files are listed too. A reference that `root` or `allowOrigins` does
 * not allow is an error.
 */
export async function listReferences(source: Source, options: ReadOptions = {}): Promise<string[]> {
  const found = new Set<string>();
  const visit = async (targets: Origin[]): Promise<void> => {
    for (const target of targets) {
      const { id } = target.location;
      if (found.has(id)) continue;
      found.add(id);
      if (!DATASETS.test(extensionOf(id)) && !(await isMissing(target)))
        await visit(await referencesOf(target));
    }
  };
  await visit(await referencesOf(await locate(source, new Reading(inlineExecutor, options))));
  return [...found];
}

async function isMissing({ location, reading }: Origin): Promise<boolean> {
  try {
    (await location.open(reading, [0, 0])).close();
    return false;
  } catch (thrown) {
    if (thrown instanceof CellwrightError && thrown.code === 'unreadable') return true;
    throw thrown;
  }
}
