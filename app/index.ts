/** The package's public surface. Whatever is exported here has to keep working. */

export * from './api/actors.ts';
export * from './api/adaptors.ts';
export * from './api/array-filters.ts';
export * from './api/cells.ts';
export * from './api/compositing.ts';
export * from './api/cut-filters.ts';
export * from './api/data.ts';
export * from './api/extract-filters.ts';
export * from './api/io.ts';
export * from './api/locators.ts';
export * from './api/measure-filters.ts';
export * from './api/polygon-filters.ts';
export * from './api/saving.ts';
export * from './api/scene.ts';
export * from './api/sources.ts';
export * from './api/tessellation.ts';
