/** File nodes under the scene's clock: which step they read, and the steps that are read ahead. */
import { query } from 'bitecs';
import type { CachedStep } from '../../components/pipeline.ts';
import { markChanged, type World, watchEntity } from '../../components/world.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import { memoryOf } from '../../src/data/measure-memory.ts';
import type { FileInformation } from '../../src/io/information.ts';
import { SharedRun } from '../../src/parallel/shared-run.ts';
import type { Runtime } from '../system.ts';
import { isOutdated, outputOf } from './graph.ts';
import { disposedError, optionsOf, runFor } from './run-step.ts';

/** Files round their times, so one that is all but equal counts as reached. */
const TIME_TOLERANCE = 1e-9;

/** The last step that starts at or before `time`, or else the first. */
function stepAt(times: readonly number[], time: number): number {
  if (times.includes(time)) return times.indexOf(time);
  const reached = times.findLastIndex((start) => start - time <= TIME_TOLERANCE * Math.abs(start));
  return Math.max(reached, 0);
}

function clockOf(world: World): { time: number; direction: number; prefetchBytes: number } {
  const { Clock } = world.components;
  const [clock] = query(world, [Clock]);
  const { time, direction, prefetchBytes } = Clock;
  return { time: time[clock], direction: direction[clock], prefetchBytes: prefetchBytes[clock] };
}

export function fileNodesOf(world: World): number[] {
  const { Algorithm } = world.components;
  return [...query(world, [Algorithm])].filter((node) => Algorithm.step[node]?.type === 'file');
}

function followsClock(world: World, node: number): boolean {
  const { time, step } = optionsOf(world, node);
  return time === undefined && step === undefined && !Number.isNaN(clockOf(world).time);
}

/** What the file's headers say. They are read once for each set of options. */
export function describeFile(runtime: Runtime, node: number): Promise<FileInformation> {
  const { world } = runtime;
  const { Series } = world.components;
  const parameters = optionsOf(world, node);
  if (Series.information[node]) return Series.information[node];
  const request = { name: 'describe', inputs: [], parameters };
  const information = runtime.pool.run<FileInformation>(request);
  const isCurrent = (): boolean => Series.information[node] === information;
  Series.information[node] = information;
  information.then(
    ({ timeSteps }) => {
      if (isCurrent()) Series.timeSteps[node] = timeSteps;
    },
    () => {
      if (isCurrent()) Series.information[node] = undefined;
    },
  );
  return information;
}

/** The node's read options, with the step that the clock selects. */
export async function readOptionsOf(
  runtime: Runtime,
  node: number,
): Promise<Readonly<Record<string, unknown>>> {
  const { world } = runtime;
  const isAlive = watchEntity(world, node);
  const options = optionsOf(world, node);
  if (!followsClock(world, node)) return options;
  const { time } = clockOf(world);
  const { timeSteps } = await describeFile(runtime, node);
  if (!isAlive()) throw disposedError();
  if (timeSteps.length === 0) return options;
  // A node that has been set to another file since is about to run again.
  if (optionsOf(world, node) === options) selectStep(world, node, false);
  return { ...options, step: stepAt(timeSteps, time) };
}

function selectStep(world: World, node: number, marks: boolean): void {
  const { Algorithm, Series } = world.components;
  const step = stepAt(Series.timeSteps[node] ?? [], clockOf(world).time);
  if (step === Series.step[node]) return;
  Series.step[node] = step;
  if (marks) markChanged(world, Algorithm, node);
}

/** Makes stale the file nodes whose step is no longer the clock's, and no others. */
export function followClock(runtime: Runtime): void {
  const { world, clockWork, pending } = runtime;
  const { Execution, Series } = world.components;
  for (const node of fileNodesOf(world)) {
    const { time, step } = optionsOf(world, node);
    if (time !== undefined || step !== undefined) continue;
    if (Series.timeSteps[node]) selectStep(world, node, true);
    else if (Execution.runCount[node] > 0 || Execution.flight[node] || Series.information[node]) {
      // Whether the file is a series at all was of no interest until now.
      const isAlive = watchEntity(world, node);
      const work: Promise<void> = describeFile(runtime, node)
        .then(() => void (isAlive() && selectStep(world, node, true)))
        .catch(() => {})
        .finally(() => [clockWork, pending].map((works) => works.delete(work)));
      for (const works of [clockWork, pending]) works.add(work);
    }
  }
}

/** Reads a file node's output, or takes it from the steps that were read ahead. */
export async function readWhole(
  runtime: Runtime,
  node: number,
  signal: AbortSignal,
): Promise<DataObject> {
  const { world } = runtime;
  const given = optionsOf(world, node);
  const parameters = await readOptionsOf(runtime, node);
  if (parameters === given || optionsOf(world, node) !== given) {
    return runFor(runtime, node, { name: 'read', inputs: [], parameters }, signal);
  }
  const step = parameters.step as number;
  const data = await fetchStep(runtime, node, step).run.join(signal);
  if (optionsOf(world, node) === given) void prefetch(runtime, node, step, memoryOf(data));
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

/** Drops all that was known of a file, because the node is to read another. */
export function forgetFile({ world, pool }: Runtime, node: number): void {
  const { Series } = world.components;
  for (const { run, data } of Series.cache[node]?.values() ?? []) {
    run.controller.abort();
    if (data) pool.release(data);
  }
  Series.cache[node] = Series.information[node] = Series.timeSteps[node] = undefined;
  Series.step[node] = 0;
}
