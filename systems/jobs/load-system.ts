import { CellwrightError, quote } from '../../src/errors.ts';
import { defineKernel } from '../../src/parallel/executor.ts';
import type { AnySystem } from '../custom-system.ts';
import { ANNOUNCE, host, systemKernel } from './system-modules.ts';

/** By the names of their kernels. */
const announced = new Map<string, AnySystem>();
let lastLoad: Promise<unknown> = Promise.resolve();

/** Modules load one at a time, so that each announcement is known to come from the latest. */
export function loadSystem(kernelName: string): Promise<void> {
  const load = lastLoad.then(() => importSystem(kernelName));
  lastLoad = load.catch(() => {});
  return load;
}

async function importSystem(kernelName: string): Promise<void> {
  const [url, name] = JSON.parse(kernelName) as [string, string];
  host[ANNOUNCE] = (system) => announced.set(systemKernel(system, url).name, system);
  const exported: Record<string, AnySystem | undefined> = await import(
    /* @vite-ignore */ /* webpackIgnore: true */ url
  ).catch((cause: Error) => {
    throw new CellwrightError('unreadable', `its module did not load: ${quote(cause.message)}`);
  });
  const system =
    Object.values(exported).find((value) => value?.name === name && value.run) ??
    announced.get(kernelName);
  if (!system) throw new CellwrightError('bad-option', `${url} does not define it`);
  defineKernel(kernelName, systemKernel(system, url).run);
}
