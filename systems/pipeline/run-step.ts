/** Turns a node's step into a job for the pool. */
import type { NodeLink, Step } from '../../components/pipeline.ts';
import { markChanged, type World, watchEntity } from '../../components/world.ts';
import { type DataObject, isDataObject } from '../../src/data/data-object.ts';
import { CellwrightError } from '../../src/errors.ts';
import { cancelledError, type JobRequest } from '../../src/parallel/job.ts';
import type { Call } from '../jobs/call-definition.ts';
import { loadDefinition } from '../jobs/load-definition.ts';
import type { Runtime } from '../system.ts';

export type Computation = Extract<Step, { type: 'filter' | 'source' }>;

export function stepOf({ components }: World, node: number): Step {
  const step = components.Algorithm.step[node];
  if (step) return step;
  throw disposedError();
}

/** In a page, a step from the catalog has no `run` or `resolve` until this has loaded them. */
export async function runnable<Any extends Step>(step: Any): Promise<Any> {
  if (!('home' in step) || step.home !== 'catalog') return step;
  return { ...step, ...(await loadDefinition(step.type, step.definition.name)) };
}

export function optionsOf({ components }: World, node: number): Readonly<Record<string, unknown>> {
  return components.Algorithm.parameters[node] ?? {};
}

export function disposedError(): CellwrightError {
  return new CellwrightError('disposed', 'The node was disposed while it ran');
}

/** The kind of each option that takes data. */
export function dataOptionsOf(step: Step): [option: string, kind: 'data' | 'dataList'][] {
  if (!('definition' in step)) return [];
  return Object.entries(step.definition.options).flatMap(([option, { kind }]) =>
    kind === 'data' || kind === 'dataList' ? [[option, kind]] : [],
  );
}

/** The datasets and nodes that an option's value names. */
export function itemsOf(value: unknown): (DataObject | NodeLink)[] {
  return [value ?? []].flat() as (DataObject | NodeLink)[];
}

/** The options, with each dataset or node among them replaced. */
export async function replaceData(
  step: Step,
  options: Readonly<Record<string, unknown>>,
  replace: (item: DataObject | NodeLink, kind: 'data' | 'dataList') => Promise<DataObject>,
): Promise<Record<string, unknown>> {
  const entries = dataOptionsOf(step).map(async ([option, kind]) => {
    const items = await Promise.all(itemsOf(options[option]).map((item) => replace(item, kind)));
    return [option, Array.isArray(options[option]) ? items : items[0]];
  });
  return { ...options, ...Object.fromEntries(await Promise.all(entries)) };
}

/** The job for a source, or for a filter on its input. Datasets among the options go as inputs. */
export function requestFor(
  step: Computation,
  input: DataObject | undefined,
  given: Readonly<Record<string, unknown>>,
  part: Pick<Call, 'part' | 'keepGhosts' | 'inputVersion'> = {},
): JobRequest {
  const { type, definition, home } = step;
  const inputs = input ? [input] : [];
  const options = { ...given };
  const slots: Call['slots'] = {};
  for (const [option] of dataOptionsOf(step)) {
    const places = itemsOf(options[option])
      .filter(isDataObject)
      .map((data) => inputs.push(data) - 1);
    if (options[option]) slots[option] = Array.isArray(options[option]) ? places : places[0];
    delete options[option];
  }
  const module = home === 'catalog' ? undefined : home?.module;
  const call: Call = { name: definition.name, module, options, slots, ...part };
  const isPortable = home && !Object.values(options).some((value) => typeof value === 'function');
  return {
    name: type,
    label: definition.name,
    inputs,
    parameters: call,
    local: isPortable
      ? undefined
      : async (data, _, { executor }) => {
          const { callDefinition } = await import('../jobs/call-definition.ts');
          return callDefinition(await runnable(step), data, call, executor);
        },
  };
}

/** Runs a job on a node's behalf, which hears of its progress and its warnings. */
export function runFor<Result = DataObject>(
  { world, pool, report }: Runtime,
  node: number,
  request: JobRequest,
  signal: AbortSignal | undefined,
): Promise<Result> {
  const isAlive = watchEntity(world, node);
  return pool.run({
    ...request,
    signal,
    onProgress(fraction): void {
      if (!isAlive()) return;
      world.components.Execution.progress[node] = fraction;
      report.progress(fraction, node);
    },
    onWarning: (message) => isAlive() && report.warning(message, node),
  });
}

/** One run of a node, between its `start` and `end` events. It counts if it gives a result. */
export async function announceRun(
  { world, report }: Runtime,
  node: number,
  signal: AbortSignal | undefined,
  run: () => Promise<DataObject>,
): Promise<DataObject> {
  const { Execution } = world.components;
  const isAlive = watchEntity(world, node);
  if (signal?.aborted) throw cancelledError();
  Execution.progress[node] = 0;
  report.start(node);
  try {
    const data = await run();
    if (!isAlive()) throw disposedError();
    if (signal?.aborted) throw cancelledError();
    Execution.runCount[node]++;
    Execution.progress[node] = 1;
    markChanged(world, Execution, node);
    report.end(node, 'done');
    return data;
  } catch (thrown) {
    if (isAlive()) report.end(node, signal?.aborted ? 'cancelled' : 'failed');
    throw thrown;
  }
}
