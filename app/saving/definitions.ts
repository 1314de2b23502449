import { CellwrightError, quote } from '../../src/errors.ts';
import { FILTERS } from '../../src/filters/catalog.ts';
import type { OptionRule } from '../../src/options.ts';
import { SOURCES } from '../../src/sources/catalog.ts';
import type { SavedFilter, SavedSource } from './saved-scene.ts';

export type Rules = Readonly<Record<string, OptionRule>>;

/** The options that a saved filter or source takes. */
export function rulesOf(node: SavedFilter | SavedSource): Rules {
  const all: Record<string, { options: Rules }> = 'filter' in node ? FILTERS : SOURCES;
  const [what, name] = 'filter' in node ? ['step', node.filter] : ['source', node.source];
  if (Object.hasOwn(all, name)) return all[name].options;
  const names = Object.keys(all).join(', ');
  throw new CellwrightError('bad-option', `There is no ${what} ${quote(name)}; use ${names}`);
}

export function takesData({ kind }: OptionRule): boolean {
  return kind === 'data' || kind === 'dataList';
}
