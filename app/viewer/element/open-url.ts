import { CellwrightError } from '../../../src/errors.ts';
import { cannotRead } from '../../../src/io/sources/location.ts';
import { parseScene } from '../../saving/parse-scene.ts';
import { parseStep } from '../parse-step.ts';
import { type FindFile, isScenePath, nameOfPath, type Recipe } from '../recipe.ts';
import { fetchBlob } from '../saving/exports.ts';

/** Anything between semicolons that are not in quotes. */
const STEP = /(?:"[^"]*"|'[^']*'|[^;])+/g;

function resolve(path: string, base: string): URL {
  if (URL.canParse(path, base)) return new URL(path, base);
  throw cannotRead(path, 'it is not a valid URL');
}

/** The page's own words may name any URL. */
export const findInPage: FindFile = (path) => ({ source: resolve(path, document.baseURI) });

/** What an element's `src` and `steps` ask for. */
export async function recipeAt(src: string, stepsText: string): Promise<[Recipe, FindFile]> {
  const url = resolve(src, document.baseURI);
  const steps = (stepsText.match(STEP) ?? []).filter((text) => text.trim()).map(parseStep);
  if (!isScenePath(url.pathname)) return [{ files: [{ path: url.href, steps }] }, findInPage];
  if (steps.length > 0) throw new CellwrightError('bad-option', 'A saved scene takes no steps');
  const scene = parseScene(await (await fetchBlob(url.href)).text(), nameOfPath(url.href));
  const find: FindFile = (path) => {
    const isUrl = /^https?:\/\//i.test(path);
    const source = resolve(
      isUrl ? path : `./${path.replace(/[%#?]/g, encodeURIComponent)}`,
      url.href,
    );
    if ([url.origin, location.origin].includes(source.origin)) return { source };
    throw cannotRead(path, "it lies on neither the scene's origin nor the page's");
  };
  return [{ scene }, find];
}
