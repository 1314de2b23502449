import type { AnyFilter } from '../../src/filters/definition.ts';
import type { SourceDefinition } from '../../src/sources/define-source.ts';
import type { Definition } from './call-definition.ts';
import { loadOnce } from './load-once.ts';

/** The code of sources and filters, which a worker that only reads and draws never loads. */
export const loadCatalogs: () => Promise<typeof import('./catalogs.ts')> = loadOnce(
  () => import('./catalogs.ts'),
);

/** A source or filter of the library's own, with its code. */
export async function loadDefinition(type: Definition['type'], name: string): Promise<Definition> {
  const { FILTERS, SOURCES } = await loadCatalogs();
  const all = Object.values<AnyFilter | SourceDefinition>(type === 'filter' ? FILTERS : SOURCES);
  return { type, definition: all.find((definition) => definition.name === name) } as Definition;
}
