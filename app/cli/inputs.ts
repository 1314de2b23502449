/** The files of `view`, `render` and a saved page: what to show of them, and where they are. */
import { constants } from 'node:fs';
import { access, readFile, stat } from 'node:fs/promises';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { CellwrightError, quote, toCellwrightError } from '../../src/errors.ts';
import { realUrl } from '../../src/io/platform/node.ts';
import { listReferences } from '../../src/io/sources/references.ts';
import { parseScene } from '../saving/parse-scene.ts';
import { parsePresentation } from '../viewer/parse-presentation.ts';
import type { Recipe } from '../viewer/recipe.ts';
import { isScenePath, pathsOf } from '../viewer/recipe.ts';
import { mapInputs, type Step } from '../viewer/steps.ts';
import type { Flags } from './flags.ts';

export interface Input {
  readonly path: string;
  readonly steps: Step[];
}

export interface Showing {
  readonly recipe: Recipe;
  /** Each of the recipe's paths, on disk. */
  readonly given: ReadonlyMap<string, string>;
  /** The files that those refer to. */
  readonly references: ReadonlySet<string>;
}

/** A recipe's paths start from the first file's folder, where a scene would be saved. */
export async function prepareShowing(inputs: readonly Input[], flags: Flags): Promise<Showing> {
  const presentation = parsePresentation(flags, '--');
  const folder = dirname(inputs[0]?.path ?? '.');
  const content = await contentOf(inputs, folder);
  if (flags.root !== undefined && !(await stat(flags.root).catch(() => {}))?.isDirectory()) {
    throw new CellwrightError('bad-option', `--root must be a folder, not ${quote(flags.root)}`);
  }
  const given = new Map<string, string>();
  const references = new Set<string>();
  for (const path of new Set(pathsOf(content))) {
    const file = resolve(folder, path);
    // The files of a scene are references too.
    const root = flags.root ?? (content.scene ? folder : dirname(file));
    if (content.scene) checkInside(path, file, root);
    await checkReadable(file);
    given.set(path, file);
    for (const url of await referencesOf(file, root)) references.add(fileURLToPath(url));
  }
  return { recipe: { ...presentation, ...content }, given, references };
}

async function contentOf(inputs: readonly Input[], folder: string): Promise<Recipe> {
  const saved = inputs.find(({ path }) => isScenePath(path));
  if (saved) {
    if (inputs.length > 1 || saved.steps.length > 0) {
      throw new CellwrightError('bad-option', 'A saved scene takes no steps and no other files');
    }
    await checkReadable(saved.path);
    return { scene: parseScene(await readFile(saved.path, 'utf8'), basename(saved.path)) };
  }
  const shorten = (path: string): string => relative(folder, path).replaceAll(sep, '/');
  const files = inputs.map(({ path, steps }) => ({
    path: shorten(path),
    steps: steps.map((step) => ({ ...step, options: mapInputs(step, shorten) })),
  }));
  return { files };
}

const WAY_OUT = '; to allow that, name a folder that holds both with --root';

function checkInside(reference: string, file: string, root: string): void {
  const [inner, outer] = [file, root].map((path) => realUrl(pathToFileURL(path)).href);
  if (inner.startsWith(outer.replace(/\/?$/, '/'))) return;
  const message = `Cannot read ${reference}: it lies outside the folder ${resolve(root)}`;
  throw new CellwrightError('unreadable', message + WAY_OUT);
}

async function referencesOf(file: string, root: string): Promise<string[]> {
  try {
    return await listReferences(file, { root });
  } catch (thrown) {
    const { code, message } = toCellwrightError(thrown);
    const mended = message
      .replace(/it lies outside the folder .*/s, `$&${WAY_OUT}`)
      .replace(/; list an HTTP origin.*/, '; only files on disk are served');
    throw new CellwrightError(code, mended, { cause: thrown });
  }
}

async function checkReadable(path: string): Promise<void> {
  let reason = 'it is not a plain file';
  try {
    await access(path, constants.R_OK);
    if ((await stat(path)).isFile()) return;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    reason = code === 'ENOENT' ? 'there is no such file' : `the system refused (${code})`;
  }
  throw new CellwrightError(
    'unreadable',
    `Cannot read ${quote(relative('.', path) || '.')}: ${reason}`,
  );
}
