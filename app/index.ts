/** The package's public surface. Whatever is exported here has to keep working. */
export * from './api/data.ts';
export * from './api/filters.ts';
export * from './api/io.ts';
export * from './api/scene.ts';
