/** The lazy pipeline: a node runs only when it is stale and something pulls on it. */
import type { Flight } from '../../components/pipeline.ts';
import { markChanged, type World, watchEntity } from '../../components/world.ts';
import { type DataObject, isDataObject } from '../../src/data/data-object.ts';
import { toCellwrightError } from '../../src/errors.ts';
import { cancelledError } from '../../src/parallel/job.ts';
import { SharedRun, untilAborted } from '../../src/parallel/shared-run.ts';
import type { Runtime } from '../system.ts';
import {
  cropsItsInput,
  errorOf,
  inputsOf,
  isOutdated,
  needsRun,
  outputOf,
  upstreamOf,
} from './graph.ts';
import { readWhole } from './read-series.ts';
import { hold } from './release-data.ts';
import {
  announceRun,
  disposedError,
  optionsOf,
  replaceData,
  requestFor,
  runFor,
  stepOf,
} from './run-step.ts';

/** A run as quick as this is left to land even if it goes stale, since its result is still news. */
const QUICK_RUN_MS = 250;

/**
 * Runs each stale node up to this one, once. Parameters that change meanwhile wait for the next
 * pull, so a result always gets through, however fast a slider moves. Rejects only if it is aborted.
 */
export function pull(runtime: Runtime, target: number, signal?: AbortSignal): Promise<void> {
  const { world } = runtime;
  const { Execution } = world.components;
  const pulls = new Map<number, Promise<void>>();
  const once = (node: number): Promise<void> => {
    if (!pulls.has(node)) pulls.set(node, visit(node));
    return pulls.get(node) as Promise<void>;
  };
  const visit = async (node: number): Promise<void> => {
    if (!needsRun(world, node)) return;
    const isAlive = watchEntity(world, node);
    const letGo = hold(runtime, wholeInputsOf(world, node));
    try {
      if (wholeInputsOf(world, node).length > 0) {
        await Promise.all(wholeInputsOf(world, node).map(once));
      }
      while (isAlive() && needsRun(world, node)) {
        if (signal?.aborted) throw cancelledError();
        if (!wholeInputsOf(world, node).every((input) => outputOf(world, input))) return;
        const flight = Execution.flight[node] ?? launch(runtime, node);
        await flight.run.join(signal);
        if (!flight.run.cancelled) return;
      }
    } finally {
      letGo();
    }
  };
  return once(target);
}

function wholeInputsOf(world: World, node: number): number[] {
  return inputsOf(world, node).slice(Number(cropsItsInput(world, node)));
}

/** Pulls until the node is current. Unlike a frame, this tries failed nodes again. */
export async function updateNode(
  runtime: Runtime,
  node: number,
  signal?: AbortSignal,
): Promise<DataObject> {
  const { world } = runtime;
  const { Execution } = world.components;
  const isAlive = watchEntity(world, node);
  if (signal?.aborted) throw cancelledError();
  for (const link of upstreamOf(world, node)) {
    if (!Execution.error[link]) continue;
    Execution.error[link] = undefined;
    Execution.executedTick[link] = 0;
  }
  const letGo = hold(runtime, [node], false);
  try {
    while (runtime.clockWork.size > 0 || needsRun(world, node)) {
      dropStaleRuns(world, node);
      if (runtime.clockWork.size > 0) await untilAborted(Promise.all(runtime.clockWork), signal);
      else await pull(runtime, node, signal);
      if (!isAlive()) throw disposedError();
    }
  } finally {
    letGo();
  }
  const error = errorOf(world, node);
  if (error) throw error;
  return outputOf(world, node) as DataObject;
}

/** Cancels slow runs, up to this node, whose options or inputs have changed. Never twice in a row. */
export function dropStaleRuns(world: World, node: number): void {
  const { Algorithm, Data, Execution } = world.components;
  for (const link of upstreamOf(world, node)) {
    const flight = Execution.flight[link];
    if (!flight || !Execution.droppable[link]) continue;
    const arrivals = inputsOf(world, link).map((input) => Data.changed[Algorithm.output[input]]);
    const news = cropsItsInput(world, link) ? [] : arrivals;
    if (Math.max(Algorithm.changed[link], ...news) <= flight.tick) continue;
    Execution.droppable[link] = 0;
    flight.run.controller.abort();
  }
}

function launch(runtime: Runtime, node: number): Flight {
  const { world } = runtime;
  const { Execution } = world.components;
  const isAlive = watchEntity(world, node);
  const started = performance.now();
  // A result is only as new as the oldest input that it was made from.
  const behind = wholeInputsOf(world, node).filter((input) => isOutdated(world, input));
  const asOf = Math.min(world.tick, ...behind.map((input) => Execution.executedTick[input]));

  const finish = (signal: AbortSignal, dataset?: DataObject, thrown?: unknown): void => {
    if (!isAlive()) return;
    Execution.flight[node] = undefined;
    if (signal.aborted && !dataset) return;
    Execution.executedTick[node] = asOf;
    Execution.error[node] = dataset ? undefined : toCellwrightError(thrown);
    Execution.droppable[node] = Number(performance.now() - started > QUICK_RUN_MS);
    markChanged(world, Execution, node);
    if (dataset) land(runtime, node, dataset);
  };
  const run = new SharedRun((signal) =>
    announceRun(runtime, node, signal, () => compute(runtime, node, signal)).then(
      (dataset) => finish(signal, dataset),
      (thrown) => finish(signal, undefined, thrown),
    ),
  );
  Execution.flight[node] = { tick: world.tick, run };
  return Execution.flight[node];
}

async function compute(runtime: Runtime, node: number, signal: AbortSignal): Promise<DataObject> {
  const { world, pool } = runtime;
  const step = stepOf(world, node);
  const given = optionsOf(world, node);
  if (step.type === 'file') return readWhole(runtime, node, signal);
  if (step.type === 'dataset') {
    // Its values may have been rewritten since a worker last saw it.
    pool.release(given.dataset as DataObject);
    return given.dataset as DataObject;
  }
  const inputVersion = repeatedInput(world, node);
  const [input, options] = await Promise.all([
    cropsItsInput(world, node)
      ? runtime.croppedInput(node, signal)
      : outputOf(world, world.components.Algorithm.input[node]),
    replaceData(step, given, async (item) =>
      isDataObject(item) ? item : (outputOf(world, item.entity) as DataObject),
    ),
  ]);
  return runFor(runtime, node, requestFor(step, input, options, { inputVersion }), signal);
}

/** Worlds share their workers, and count the same ticks. */
const worldIds = new WeakMap<World, number>();
let lastWorldId = 0;

/** Names the arrival of a filter's input, if the filter has run on it already. */
function repeatedInput(world: World, node: number): string | undefined {
  const { Algorithm, Data, Execution } = world.components;
  if (stepOf(world, node).type !== 'filter' || cropsItsInput(world, node)) return undefined;
  const arrival = Data.changed[Algorithm.output[Algorithm.input[node]]];
  if (!worldIds.has(world)) worldIds.set(world, ++lastWorldId);
  return arrival <= Execution.executedTick[node] ? `${worldIds.get(world)}:${arrival}` : undefined;
}

function land({ world, pool, report }: Runtime, node: number, dataset: DataObject): void {
  const { Algorithm, Data } = world.components;
  const output = Algorithm.output[node];
  const previous = Data.dataset[output];
  if (previous && previous !== dataset) pool.release(previous);
  Data.dataset[output] = dataset;
  Data.pointCount[output] = dataset.kind === 'field' ? 0 : dataset.pointCount;
  Data.cellCount[output] = dataset.kind === 'field' ? 0 : dataset.cellCount;
  markChanged(world, Data, output);
  report.output(node);
}
