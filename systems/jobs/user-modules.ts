/**
 * Users' definitions in a worker. Their module may bring its own copy of the library, whose classes
 * are not the worker's, so the two meet through a global and pass data in its packed form.
 */
import type { DataObject } from '../../src/data/data-object.ts';
import { type Packed, pack, unpack } from '../../src/data/pack.ts';
import { CellwrightError, type ErrorCode, quote } from '../../src/errors.ts';
import type { Executor } from '../../src/parallel/executor.ts';
import { type Call, callDefinition, type Definition } from './call-definition.ts';

type PackedRun = (inputs: Packed[], call: Call, executor: Executor) => Promise<Packed>;

const ANNOUNCE = Symbol.for('cellwright.announce');
const host = globalThis as { [ANNOUNCE]?: (name: string, url: unknown, run: PackedRun) => void };

/** Tells the worker that is loading this module, if any, of a definition. */
export function announce(step: Definition, module: string | undefined): void {
  host[ANNOUNCE]?.(step.definition.name, module, async (inputs, call, executor) =>
    pack(await callDefinition(step, inputs.map(unpack), call, executor)),
  );
}

/** By module and name. */
const announced = new Map<string, PackedRun>();

export async function callInModule(
  inputs: DataObject[],
  call: Call,
  executor: Executor,
): Promise<DataObject> {
  const url = call.module as string;
  host[ANNOUNCE] = (name, home, run) => {
    if (home !== undefined) announced.set(`${home} ${name}`, run);
    // A module runs after those that it imports, so its own definitions have the last word.
    announced.set(`${url} ${name}`, run);
  };
  await import(/* @vite-ignore */ /* webpackIgnore: true */ url).catch((cause: Error) => {
    const message = `A worker cannot load the module of ${call.name}: ${quote(cause.message)}`;
    throw new CellwrightError('unreadable', message, { cause });
  });
  const run = announced.get(`${url} ${call.name}`);
  if (!run) throw new CellwrightError('bad-option', `${url} does not define ${quote(call.name)}`);
  try {
    return unpack(await run(inputs.map(pack), call, executor));
  } catch (thrown) {
    const { name, code, message } = (thrown ?? {}) as Error & { code: ErrorCode };
    throw name === 'CellwrightError' ? new CellwrightError(code, message) : thrown;
  }
}
