/** How a worker comes by a user's system: its kernel's name says which module exports it. */
import { CellwrightError, quote } from '../../src/errors.ts';
import { defineKernel, type Kernel } from '../../src/parallel/executor.ts';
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

export async function loadSystem(kernelName: string): Promise<void> {
  const [url, name] = JSON.parse(kernelName) as [string, string];
  const exported: Record<string, AnySystem | undefined> = await import(
    /* @vite-ignore */ /* webpackIgnore: true */ url
  ).catch((cause: Error) => {
    throw new CellwrightError('unreadable', `its module did not load: ${quote(cause.message)}`);
  });
  const system = Object.values(exported).find((value) => value?.name === name && value.run);
  if (!system) throw new CellwrightError('bad-option', `${url} does not export it`);
  defineKernel(kernelName, systemKernel(system, url).run);
}
