import { watchEntity } from '../../components/world.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import { memoryOf } from '../../src/data/measure-memory.ts';
import type { Runtime } from '../system.ts';
import { outputOf } from './graph.ts';

/** The node's output, its last part, and the time steps that it has read ahead. */
function heldBy({ world }: Runtime, node: number): Set<DataObject> {
  const { Execution, Series } = world.components;
  const steps = [...(Series.cache[node]?.values() ?? [])].map(({ data }) => data);
  const held = [outputOf(world, node), Execution.part[node]?.data, ...steps];
  return new Set(held.filter((data) => data !== undefined));
}

export function memorySizeOf(runtime: Runtime, node: number): number {
  return [...heldBy(runtime, node)].reduce((sum, data) => sum + memoryOf(data), 0);
}

/** Forgets a node's results. Those downstream stay current, and it runs again when it is needed. */
export function releaseData(runtime: Runtime, node: number): void {
  const { Algorithm, Data, Execution, Series } = runtime.world.components;
  for (const data of heldBy(runtime, node)) runtime.pool.release(data);
  for (const { run } of Series.cache[node]?.values() ?? []) run.controller.abort();
  Series.cache[node] = undefined;
  Execution.part[node] = undefined;
  Data.dataset[Algorithm.output[node]] = undefined;
}

/** Whether the node's results go once they have been used. Those that an actor shows never do. */
export function releasesData({ world }: Runtime, node: number): boolean {
  const { Algorithm } = world.components;
  return Algorithm.releaseData[node] === 1 && Algorithm.mapperCount[node] === 0;
}

/**
 * Keeps the nodes' outputs until the returned function is called.
 * @param consumes Whether that counts as a use, after which an output may be released.
 */
export function hold(runtime: Runtime, nodes: readonly number[], consumes = true): () => void {
  const { world } = runtime;
  const { Execution } = world.components;
  const alive = nodes.map((node) => watchEntity(world, node));
  for (const node of nodes) Execution.holds[node]++;
  return () => {
    for (const [index, node] of nodes.entries()) {
      if (!alive[index]() || --Execution.holds[node] > 0) continue;
      if (consumes && releasesData(runtime, node)) releaseData(runtime, node);
    }
  };
}
