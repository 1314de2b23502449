import type { Source } from '../../src/io/read.ts';
import type { ActorOptions } from '../actor-options.ts';
import type { FitOptions } from '../camera.ts';
import type { Step } from './steps.ts';

export interface FileRecipe {
  readonly source: Source;
  readonly name: string;
  /** Each filters the one before it. Default: whatever shows the file best. */
  readonly steps?: readonly Step[];
}

/** How newly opened files are shown. */
export interface Presentation {
  readonly look?: ActorOptions;
  readonly camera?: FitOptions;
}

/** What the command asks a page to show. */
export interface Recipe extends Presentation {
  readonly files: readonly FileRecipe[];
  readonly workers?: number;
}

/** Where a page finds its recipe, beside itself. */
export const RECIPE_PATH = 'recipe.json';

export async function fetchRecipe(): Promise<Recipe> {
  return (await fetch(RECIPE_PATH)).json();
}
