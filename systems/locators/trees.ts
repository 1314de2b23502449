import type { Trees } from '../../components/locator.ts';

import { markChanged, toggleComponent, type World, watchEntity } from '../../components/world.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import type { Fingerprinted, Renewal } from '../../src/locators/reuse.ts';
import { chainTo } from '../pipeline/graph.ts';
import type { Runtime } from '../system.ts';

/** A user's dataset can be rewritten in place, and a filter's result may share its points. */
function rewrittenTick(world: World, node: number): number {
  const { step, reshapedTick } = world.components.Algorithm;
  const [root] = chainTo(world, node);
  return step[root]?.type === 'dataset' ? reshapedTick[root] : 0;
}

export function holdsTrees(world: World, node: number, data: DataObject): boolean {
  const { Algorithm, Locator } = world.components;
  const trees = Locator.trees[Algorithm.output[node]];
  return trees?.data === data && trees.tick === rewrittenTick(world, node);
}

/** Starts a job that keeps, refits or replaces each structure, by what has changed. */
export function renewTrees(
  { world, pool, pending }: Runtime,
  node: number,
  data: DataObject,
): Trees {
  const { Algorithm, Locator } = world.components;
  const entity = Algorithm.output[node];
  const isAlive = watchEntity(world, entity);
  const old = Locator.trees[entity];
  const tick = rewrittenTick(world, node);
  if (old?.data === data || tick > world.components.Execution.executedTick[node])
    pool.release(data);

  const renew = async (): Promise<Fingerprinted[]> => {
    const before = (await old?.structures.catch(() => undefined)) ?? [];
    // Only a hierarchy is of use to a refit, and without shared memory it has to be copied.
    const parameters = before.map(({ structure, ...prints }) =>
      structure.layout.kind === 'bvh' ? { structure, ...prints } : prints,
    );
    const renewals = await pool.run<Renewal[]>({
      name: 'renewLocators',
      inputs: [data],
      parameters,
    });
    return renewals.map((renewal, i) => {
      if (renewal === undefined) return before[i];
      if (isAlive()) Locator[renewal.isRefit ? 'refitCount' : 'buildCount'][entity]++;
      return renewal;
    });
  };
  const trees = { data, tick, structures: renew() };
  const land = (failed: boolean): void => {
    pending.delete(work);
    if (!isAlive()) return;
    // The next query tries again, and hears of the failure itself.
    if (failed && Locator.trees[entity] === trees) Locator.trees[entity] = undefined;
    Locator.flights[entity]--;
    markChanged(world, Locator, entity);
  };
  const work = trees.structures.then(
    () => land(false),
    () => land(true),
  );
  pending.add(work);
  Locator.flights[entity]++;
  Locator.trees[entity] = trees;
  return trees;
}

/** The structures for one of a node's results. From now on, the system looks after them. */
export function treesFor(runtime: Runtime, node: number, data: DataObject): Trees['structures'] {
  const { world } = runtime;
  const { Algorithm, Locator } = world.components;
  const entity = Algorithm.output[node];
  toggleComponent(world, Locator, entity, true);
  Locator.node[entity] = node;
  Locator.unasked[entity] = 0;
  const trees = holdsTrees(world, node, data) ? Locator.trees[entity] : undefined;
  return (trees ?? renewTrees(runtime, node, data)).structures;
}
