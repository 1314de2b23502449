import { CellwrightError, quote } from '../../src/errors.ts';
import { defineKernel } from '../../src/parallel/executor.ts';
import type { AnySystem } from '../custom-system.ts';
import { systemKernel } from './system-modules.ts';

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
