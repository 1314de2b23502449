export { FILTERS } from '../../src/filters/catalog.ts';
export { SOURCES } from '../../src/sources/catalog.ts';
