import { markChanged, type World, watchEntity } from '../../components/world.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import type { FileInformation } from '../../src/io/information.ts';
import type { Runtime } from '../system.ts';
import { clockOf, fileNodesOf } from './file-nodes.ts';
import { disposedError, optionsOf, runFor } from './run-step.ts';

/** Files round their times, so one that is all but equal counts as reached. */
const TIME_TOLERANCE = 1e-9;

/** The last step that starts at or before `time`, or else the first. */
function stepAt(times: readonly number[], time: number): number {
  if (times.includes(time)) return times.indexOf(time);
  const reached = times.findLastIndex((start) => start - time <= TIME_TOLERANCE * Math.abs(start));
  return Math.max(reached, 0);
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
  const readStep = parameters !== given && (await import('./read-ahead.ts')).readStep;
  if (!readStep || optionsOf(world, node) !== given) {
    return runFor(runtime, node, { name: 'read', inputs: [], parameters }, signal);
  }
  return readStep(runtime, node, parameters.step as number, signal);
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
