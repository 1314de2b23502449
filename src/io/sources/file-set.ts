import { listNames } from '../../data/attributes.ts';
import { CellwrightError, quote } from '../../errors.ts';
import { baseName, cannotRead, type Location, openContent } from './location.ts';
import type { NamedFile } from './source.ts';

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.normalize().split(/[/\\]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

/** Files that were dropped or chosen together, and may refer to each other by path. */
export class FileSet {
  readonly #files = new Map<string, NamedFile['data']>();
  /** By lower-case path without `.gz`, as a disk that ignores letter case would find them. */
  readonly #loosePaths = new Map<string, string>();
  /** Whether the files were picked one by one, so that their folders are lost. */
  readonly #flat: boolean;
  /** For a flat set: the path that each file has stood in for. */
  readonly #claims = new Map<string, string>();

  constructor(files: readonly NamedFile[]) {
    for (const { path, data } of files) {
      const key = normalize(path);
      if (this.#files.has(key))
        throw new CellwrightError('bad-option', `Two files of the set have the path ${quote(key)}`);
      this.#files.set(key, data);
      this.#loosePaths.set(key.toLowerCase().replace(/\.gz$/, ''), key);
    }
    this.#flat = this.paths.every((path) => !path.includes('/'));
  }

  get paths(): string[] {
    return [...this.#files.keys()];
  }

  /** The file that the caller asked for. */
  entry(path: string): Location {
    const key = normalize(path);
    if (this.#files.has(key)) return this.#locate(key, baseName(key));
    throw new CellwrightError(
      'bad-option',
      `The set has no file ${quote(path)}; it has ${listNames(this.paths)}`,
    );
  }

  #locate(path: string, name: string): Location {
    const data = this.#files.get(path);
    return {
      name,
      id: path,
      remote: false,
      open: async () => {
        if (data) return openContent(data, name);
        throw cannotRead(name, 'it is not among the files given; add it, or give the whole folder');
      },
      resolve: (reference) =>
        this.#locate(this.#find(normalize(`${path}/../${reference}`)), reference),
    };
  }

  #find(path: string): string {
    if (this.#files.has(path)) return path;
    const found = this.#loosePaths.get((this.#flat ? baseName(path) : path).toLowerCase());
    // Namesakes in different folders are different files, and one file cannot stand for both.
    if (found === undefined || (this.#claims.get(found) ?? path) !== path) return path;
    this.#claims.set(found, path);
    return found;
  }
}
