import type { Kernel } from '../../src/parallel/executor.ts';
import type { AnySystem } from '../custom-system.ts';

export interface SystemArgs {
  stores: Record<string, object>;
  entities: Uint32Array;
  dt: number;
  parameters: unknown;
}

export function systemKernel(system: AnySystem, module: string | undefined): Kernel<SystemArgs> {
  const run = system.run.bind(system) as (...args: unknown[]) => void;
  return {
    name: JSON.stringify([module, system.name]),
    run: ({ stores, entities, dt, parameters }, start, end) =>
      run(stores, entities.subarray(start, end), dt, parameters),
  };
}

export function isSystemKernel(kernelName: string): boolean {
  return kernelName.startsWith('[');
}

export const ANNOUNCE = Symbol.for('cellwright.announceSystem');
export const host = globalThis as { [ANNOUNCE]?: (system: AnySystem) => void };

/**
 * Tells the worker that is loading this module, if any, of a system. A bundler drops the exports of
 * a worker's entry, and gives it its own copy of the library, so the two meet through a global.
 */
export function announceSystem(system: AnySystem): void {
  host[ANNOUNCE]?.(system);
}
