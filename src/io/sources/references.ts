/** Which files refer to which. */

import { CellwrightError } from '../../errors.ts';
import { inlineExecutor } from '../../parallel/executor.ts';
import type { Origin } from '../input-file.ts';
import type { ReadOptions } from '../read-options.ts';
import { Reading } from '../reading.ts';
import { DATASETS, referencesOf } from './entries.ts';
import { locate } from './locate.ts';
import { extensionOf } from './location.ts';
import type { Source } from './source.ts';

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
