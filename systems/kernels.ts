/** Loading a kernel's module is what lets a worker take its shards. */
import './cull-kernel.ts';
import './transform-kernel.ts';
import { loadCatalogs } from './jobs/load-definition.ts';
import { isSystemKernel, loadSystem } from './jobs/system-modules.ts';

/** Loads a kernel that is not there from the start. */
export function loadKernel(name: string): Promise<unknown> {
  return isSystemKernel(name) ? loadSystem(name) : loadCatalogs();
}
