import { readFile } from 'node:fs/promises';
import { findArray } from '../../src/data/dataset.ts';
import { summarizeBlocks } from '../../src/data/summarize-blocks.ts';
import { checkFolderOf, writeFile } from '../../src/io/platform/node.ts';
import { cannotRead } from '../../src/io/sources/location.ts';
import { nameOfPath } from '../viewer/recipe.ts';
import { packPage } from '../viewer/saving/pack-page.ts';
import { compute } from './compute.ts';
import { type Flags, workersOf } from './flags.ts';
import { type Input, prepareShowing } from './inputs.ts';
import { readPageScript } from './serve-viewer.ts';

/** `cellwright run FILE [STEP...] -o OUT.html` */
export async function writePage(input: Input, output: string, flags: Flags): Promise<void> {
  checkFolderOf(output);
  const { recipe, given } = await prepareShowing([input], flags);
  // A mistake is told now, and not to whoever gets the page.
  if (!recipe.scene) {
    const result = summarizeBlocks(await compute(input.path, input.steps, workersOf(flags)));
    if (recipe.look?.colorBy) findArray(result, recipe.look.colorBy);
  }
  const find = (path: string): { source: string } => ({ source: given.get(path) as string });
  const page = await packPage(recipe, find, String(await readPageScript()), readWhole);
  await writeFile(output, [Buffer.from(page)]);
}

async function readWhole(url: string): Promise<Blob> {
  try {
    return new Blob([await readFile(new URL(url))]);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'there is no such file' : `the system refused (${code})`;
    throw cannotRead(nameOfPath(url), reason, cause);
  }
}
