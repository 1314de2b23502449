/** The lazy pipeline: a node runs only when it is stale and something pulls on it. */
import type { Flight } from '../components/pipeline.ts';
import { markChanged, type World, watchEntity } from '../components/world.ts';
import type { DataObject } from '../src/data/data-object.ts';
import { CellwrightError, toCellwrightError } from '../src/errors.ts';
import type { Runtime } from './system.ts';

/** A run as quick as this is left to land even if it goes stale, since its result is still news. */
const QUICK_RUN_MS = 250;

export function outputOf({ components }: World, node: number): DataObject | undefined {
  return components.Data.dataset[components.Algorithm.output[node]];
}

/** The tick of the last change to the node's parameters or to its input's data. */
function modifiedTick({ components: { Algorithm, Data } }: World, node: number): number {
  const input = Algorithm.input[node];
  return Math.max(Algorithm.changed[node], input ? Data.changed[Algorithm.output[input]] : 0);
}

function isOutdated(world: World, node: number): boolean {
  return modifiedTick(world, node) > world.components.Execution.executedTick[node];
}

/** The node and all that are upstream of it, the source first. */
export function chainTo(world: World, node: number): number[] {
  const chain: number[] = [];
  for (let at = node; at !== 0; at = world.components.Algorithm.input[at]) chain.unshift(at);
  return chain;
}

/** Whether a pull would run anything. A failed node blocks those after it until it is changed. */
export function isStale(world: World, node: number): boolean {
  for (const link of chainTo(world, node)) {
    if (isOutdated(world, link)) return true;
    if (world.components.Execution.error[link]) return false;
  }
  return false;
}

/** The failure that keeps a node from being current: its own, or one upstream. */
export function errorOf(world: World, node: number): CellwrightError | undefined {
  const { error } = world.components.Execution;
  return error[chainTo(world, node).find((link) => error[link]) ?? node];
}

/**
 * Runs each stale node up to this one, once. Parameters that change meanwhile wait for the next
 * pull, so a result always gets through, however fast a slider moves.
 */
export async function pull(runtime: Runtime, node: number): Promise<void> {
  const { world } = runtime;
  const { Execution } = world.components;
  const isAlive = watchEntity(world, node);
  for (const link of chainTo(world, node)) {
    while (isOutdated(world, link)) {
      const flight = Execution.flight[link] ?? launch(runtime, link);
      await flight.over;
      if (!isAlive()) return;
      if (!flight.controller.signal.aborted) break;
    }
    if (Execution.error[link] || !outputOf(world, link)) return;
  }
}

/** Pulls until the node is current. Unlike a frame, this tries failed nodes again. */
export async function updateNode(runtime: Runtime, node: number): Promise<DataObject> {
  const { world } = runtime;
  const { Execution } = world.components;
  const isAlive = watchEntity(world, node);
  for (const link of chainTo(world, node)) {
    if (Execution.error[link]) Execution.executedTick[link] = 0;
  }
  while (isStale(world, node)) {
    dropStaleRuns(world, node);
    await pull(runtime, node);
    if (!isAlive()) throw new CellwrightError('disposed', 'The node was disposed while it ran');
  }
  const error = errorOf(world, node);
  if (error) throw error;
  return outputOf(world, node) as DataObject;
}

/** Cancels slow runs, up to this node, whose parameters have changed. Never twice in a row. */
export function dropStaleRuns(world: World, node: number): void {
  const { Execution } = world.components;
  for (const link of chainTo(world, node)) {
    const flight = Execution.flight[link];
    if (!flight || !Execution.droppable[link] || modifiedTick(world, link) <= flight.tick) continue;
    Execution.droppable[link] = 0;
    flight.controller.abort();
  }
}

function launch(runtime: Runtime, node: number): Flight {
  const { world } = runtime;
  const { Execution } = world.components;
  const isAlive = watchEntity(world, node);
  const controller = new AbortController();
  const { tick } = world;
  const started = performance.now();

  const finish = (dataset: DataObject | undefined, thrown?: unknown): void => {
    if (!isAlive()) return;
    Execution.flight[node] = undefined;
    if (controller.signal.aborted) return;
    const error = dataset ? undefined : toCellwrightError(thrown);
    Execution.executedTick[node] = tick;
    Execution.error[node] = error;
    Execution.droppable[node] = Number(performance.now() - started > QUICK_RUN_MS);
    markChanged(world, Execution, node);
    if (dataset) land(runtime, node, dataset);
  };
  Execution.progress[node] = 0;
  const over = compute(runtime, node, controller.signal).then(finish, (thrown) =>
    finish(undefined, thrown),
  );
  const flight = { tick, controller, over };
  Execution.flight[node] = flight;
  return flight;
}

async function compute(runtime: Runtime, node: number, signal: AbortSignal): Promise<DataObject> {
  const { world, pool, report } = runtime;
  const { Algorithm, Execution } = world.components;
  const name = Algorithm.job[node];
  const parameters = Algorithm.parameters[node];
  if (name === undefined) {
    const dataset = parameters?.dataset as DataObject;
    // Its values may have been rewritten since a worker last saw it.
    pool.release(dataset);
    return dataset;
  }
  const input = Algorithm.input[node];
  return pool.run({
    name,
    inputs: input ? [outputOf(world, input) as DataObject] : [],
    parameters,
    signal,
    onProgress(fraction): void {
      Execution.progress[node] = fraction;
      report.progress(fraction, node);
    },
    onWarning: (message) => report.warning(message, node),
  });
}

function land({ world, pool, report }: Runtime, node: number, dataset: DataObject): void {
  const { Algorithm, Data, Execution } = world.components;
  const output = Algorithm.output[node];
  const previous = Data.dataset[output];
  if (previous && previous !== dataset) pool.release(previous);
  Data.dataset[output] = dataset;
  Data.pointCount[output] = dataset.kind === 'field' ? 0 : dataset.pointCount;
  Data.cellCount[output] = dataset.kind === 'field' ? 0 : dataset.cellCount;
  markChanged(world, Data, output);
  Execution.runCount[node]++;
  Execution.progress[node] = 1;
  report.output(node);
}
