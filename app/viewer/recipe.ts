import type { Source } from '../../src/io/read.ts';
import type { ActorOptions } from '../actor-options.ts';
import type { FitOptions } from '../camera.ts';
import type { SavedScene } from '../saving/saved-scene.ts';
import { mapInputs, type Step } from './steps.ts';

/** Where a file's bytes are. */
export interface Whereabouts {
  readonly source: Source;
  /** Which file, if the source is a set. */
  readonly entry?: string;
}

/** Finds the file that a recipe or a saved scene names by a path, or throws. */
export type FindFile = (path: string) => Whereabouts;

export interface DataFile extends Whereabouts {
  readonly path: string;
}

export interface FileRecipe {
  readonly path: string;
  /** Each filters the one before it. Default: whatever shows the file best. */
  readonly steps?: readonly Step[];
}

/** How newly opened files are shown. */
export interface Presentation {
  readonly look?: ActorOptions;
  readonly camera?: FitOptions;
  readonly time?: number;
}

/** What to show: some files, or a saved scene. */
export interface Recipe extends Presentation {
  readonly files?: readonly FileRecipe[];
  readonly scene?: SavedScene;
}

/** What the command tells a page that it serves. */
export interface ServedRecipe extends Recipe {
  readonly urls: readonly (readonly [path: string, url: string])[];
  readonly workers?: number;
}

/** Where a page finds its recipe, beside itself. */
export const RECIPE_PATH = 'recipe.json';

export async function fetchRecipe(): Promise<[ServedRecipe, FindFile]> {
  const recipe: ServedRecipe = await (await fetch(RECIPE_PATH)).json();
  const urls = new Map(recipe.urls);
  return [recipe, (path) => ({ source: urls.get(path) as string })];
}

/** What a file is called in the list and in messages. */
export function nameOfPath(path: string): string {
  const isUrl = /^https?:\/\//i.test(path) && URL.canParse(path);
  const name = (isUrl ? new URL(path).pathname : path).replace(/.*[/\\]/s, '');
  try {
    return (isUrl ? decodeURIComponent(name) : name) || path;
  } catch {
    return name;
  }
}

export function isScenePath(path: string): boolean {
  return /\.json$/i.test(path);
}

/** Every file that a recipe names, as often as it does. */
export function pathsOf({ files = [], scene }: Recipe): string[] {
  const paths = scene?.nodes.flatMap((node) => ('file' in node ? node.file : [])) ?? [];
  for (const { path, steps = [] } of files) {
    paths.push(path);
    for (const step of steps) mapInputs(step, (other) => paths.push(other));
  }
  return paths;
}
