/** What can be told of the pipeline without running it. */
import type { World } from '../../components/world.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import type { CellwrightError } from '../../src/errors.ts';
import type { FilterTraits } from '../../src/filters/definition.ts';

export function outputOf({ components }: World, node: number): DataObject | undefined {
  return components.Data.dataset[components.Algorithm.output[node]];
}

/** The main input, and then the nodes that options name. */
export function inputsOf({ components: { Algorithm } }: World, node: number): number[] {
  const linked = Algorithm.linked[node] ?? [];
  return Algorithm.input[node] ? [Algorithm.input[node], ...linked] : [...linked];
}

/** The node and all that it depends on, each once and after its own inputs. */
export function upstreamOf(world: World, node: number): number[] {
  const found = new Set<number>();
  const visit = (link: number): void => {
    if (found.has(link)) return;
    inputsOf(world, link).forEach(visit);
    found.add(link);
  };
  visit(node);
  return [...found];
}

/** The node and its main inputs, the source first. */
export function chainTo(world: World, node: number): number[] {
  const chain: number[] = [];
  for (let at = node; at !== 0; at = world.components.Algorithm.input[at]) chain.unshift(at);
  return chain;
}

/** The tick of the latest change of one sort, here or upstream. Default: of any sort. */
export function modifiedTick(
  world: World,
  node: number,
  sort: 'changed' | 'editedTick' | 'reshapedTick' = 'changed',
): number {
  const ticks = world.components.Algorithm[sort];
  return upstreamOf(world, node).reduce((latest, link) => Math.max(latest, ticks[link]), 0);
}

export function isOutdated(world: World, node: number): boolean {
  return modifiedTick(world, node) > world.components.Execution.executedTick[node];
}

/** Whether the node, or one upstream, has failed on the options and inputs that it has now. */
export function isBlocked(world: World, node: number): boolean {
  const { error } = world.components.Execution;
  return upstreamOf(world, node).some((link) => error[link] && !isOutdated(world, link));
}

/** Whether a change has yet to reach the output. A failed node blocks those after it. */
export function isStale(world: World, node: number): boolean {
  return isOutdated(world, node) && !isBlocked(world, node);
}

/** Whether a pull would run it: it is stale, or its output was released. */
export function needsRun(world: World, node: number): boolean {
  return (!outputOf(world, node) || isOutdated(world, node)) && !isBlocked(world, node);
}

/** The failure that keeps a node from being current: its own, or one upstream. */
export function errorOf(world: World, node: number): CellwrightError | undefined {
  const { error } = world.components.Execution;
  return error[upstreamOf(world, node).find((link) => error[link]) ?? node];
}

/** Whether a filter's result on a part of its input is that part of its whole result. */
export function takesParts({ needsWhole, inputExtent }: FilterTraits<never>): boolean {
  return !needsWhole && !inputExtent;
}

/** Whether the node can make a part without making the whole first. A file may still not. */
export function makesParts(world: World, node: number): boolean {
  const step = world.components.Algorithm.step[node];
  if (step?.type === 'source') return step.definition.wholeExtent !== undefined;
  if (step?.type === 'filter') return takesParts(step.definition);
  return step?.type === 'file';
}

/** Whether a filter reads only a box of its input, which a source can make alone. */
export function cropsItsInput(world: World, node: number): boolean {
  const { step, input } = world.components.Algorithm;
  if (step[node]?.type !== 'filter' || !step[node].definition.inputExtent) return false;
  const chain = chainTo(world, input[node]);
  // A mirror reverses a grid, so a box of its output is another box of its input.
  const keepsBoxes = (link: number): boolean =>
    makesParts(world, link) &&
    !(step[link]?.type === 'filter' && step[link].definition.movesPoints);
  return step[chain[0]]?.type === 'source' && chain.every(keepsBoxes);
}
