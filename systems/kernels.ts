import { loadCatalogs } from './jobs/load-definition.ts';
import { isSystemKernel } from './jobs/system-modules.ts';

/** Loading a kernel's module is what lets a worker take its shards. The catalogs hold the rest. */
const HOMES: Readonly<Record<string, () => Promise<unknown>>> = {
  cullBoxes: () => import('./cull-kernel.ts'),
  transformActors: () => import('./transform-kernel.ts'),
  scanNumbers: () => import('../src/io/values/read-ascii.ts'),
  storeNumbers: () => import('../src/io/values/read-ascii.ts'),
  'unpack zlib': () => import('../src/io/codecs/zlib.ts'),
  'unpack LZ4': () => import('../src/io/codecs/lz4.ts'),
};

/** Loads a kernel that is not there from the start. */
export async function loadKernel(name: string): Promise<unknown> {
  if (isSystemKernel(name)) return (await import('./jobs/load-system.ts')).loadSystem(name);
  return (HOMES[name] ?? loadCatalogs)();
}
