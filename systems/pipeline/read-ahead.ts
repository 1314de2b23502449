import type { CachedStep } from '../../components/pipeline.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import { memoryOf } from '../../src/data/measure-memory.ts';
import { SharedRun } from '../../src/parallel/shared-run.ts';
import type { Runtime } from '../system.ts';
import { clockOf, fileNodesOf } from './file-nodes.ts';
import { isOutdated, outputOf } from './graph.ts';
import { optionsOf, runFor } from './run-step.ts';

export async function readStep(
  runtime: Runtime,
  node: number,
  step: number,
  signal: AbortSignal,
): Promise<DataObject> {
  const given = optionsOf(runtime.world, node);
  const data = await fetchStep(runtime, node, step).run.join(signal);
  if (optionsOf(runtime.world, node) === given) void prefetch(runtime, node, step, memoryOf(data));
  return data;
}

function fetchStep(runtime: Runtime, node: number, step: number, ahead = false): CachedStep {
  const { world, pool, report } = runtime;
  const { Series } = world.components;
  Series.cache[node] ??= new Map();
  const cache = Series.cache[node];
  const known = cache.get(step);
  if (known && (known.data || !known.run.cancelled)) return known;
  const request = { name: 'read', inputs: [], parameters: { ...optionsOf(world, node), step } };
  const onWarning = (message: string): void => report.warning(message, node);
  const entry: CachedStep = {
    run: new SharedRun(async (signal): Promise<DataObject> => {
      try {
        const data = await (ahead
          ? pool.run<DataObject>({ ...request, signal, onWarning })
          : runFor(runtime, node, request, signal));
        entry.data = data;
        return data;
      } catch (thrown) {
        if (cache.get(step) === entry) cache.delete(step);
        throw thrown;
      }
    }),
  };
  cache.set(step, entry);
  return entry;
}

/** Reads the next steps, one at a time, while they fit the node's share of the budget. */
async function prefetch(
  runtime: Runtime,
  node: number,
  current: number,
  bytes: number,
): Promise<void> {
  const { world, pool } = runtime;
  const { Series } = world.components;
  const cache = Series.cache[node];
  const count = Series.timeSteps[node]?.length ?? 0;
  if (!cache) return;
  const { direction, prefetchBytes } = clockOf(world);
  const sharers = fileNodesOf(world).filter((other) => Series.cache[other]).length;
  let budget = prefetchBytes / sharers;
  const length = Math.min(Math.floor(budget / Math.max(bytes, 1)), count - 1);
  const ahead = Array.from({ length }, (_, i) => (current + direction * (i + 1) + count) % count);
  const evict = (kept: readonly number[]): void => {
    for (const [step, { run, data }] of cache) {
      if (step === current || kept.includes(step)) continue;
      cache.delete(step);
      run.controller.abort();
      if (data && data !== outputOf(world, node)) pool.release(data);
    }
  };
  evict(ahead);
  for (const [index, step] of ahead.entries()) {
    // A step that cannot be read is reported when the clock reaches it.
    const { run } = fetchStep(runtime, node, step, true);
    const data = await run.join().catch(() => undefined);
    const hasMoved = Series.step[node] !== current || isOutdated(world, node);
    if (!data || Series.cache[node] !== cache || hasMoved) return;
    budget -= memoryOf(data);
    if (budget < 0) return evict(ahead.slice(0, index));
  }
}
