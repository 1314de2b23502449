import { query } from 'bitecs';
import { markChanged, type World } from '../components/world.ts';
import type { Component, Range } from '../src/data/data-array.ts';
import { type Dataset, type FoundArray, findArray } from '../src/data/dataset.ts';
import { toCellwrightError } from '../src/errors.ts';
import type { Coloring } from '../src/gpu/frame.ts';
import { chainTo, outputOf } from './execute-node.ts';
import type { System } from './system.ts';

/** Finds the array and range behind each actor's choice of colour. A bad choice draws it plain. */
export const resolveColors: System = {
  name: 'colors',
  reads: ['ColorChoice', 'Geometry'],
  writes: ['Coloring'],
  run({ world, report }, { since }): void {
    const { ColorChoice, Coloring, Geometry, Mapper } = world.components;
    for (const actor of query(world, [ColorChoice, Coloring])) {
      const output = Mapper.dataset[actor];
      const dataset = Geometry.dataset[output];
      if (!dataset || Math.max(ColorChoice.changed[actor], Geometry.changed[output]) <= since) {
        continue;
      }
      const previous = Coloring.error[actor];
      Coloring.coloring[actor] = Coloring.error[actor] = undefined;
      markChanged(world, Coloring, actor);
      try {
        Coloring.coloring[actor] = resolve(world, actor, dataset);
      } catch (thrown) {
        const error = toCellwrightError(thrown);
        Coloring.error[actor] = error;
        if (error.message !== previous?.message) report.error(error, actor);
      }
    }
  },
};

function resolve(world: World, actor: number, dataset: Dataset): Coloring | undefined {
  const { ColorChoice, Mapper } = world.components;
  const name = ColorChoice.colorBy[actor];
  if (name === null) return undefined;
  const found =
    name === undefined
      ? activeScalars(dataset)
      : findArray(dataset, name, ColorChoice.association[actor]);
  if (!found) return undefined;
  const component = ColorChoice.component[actor];
  // Asked for even beside a fixed range, since it refuses text and components that do not exist.
  const natural = steadyRange(world, Mapper.node[actor], found, component);
  const range = ColorChoice.range[actor] ?? natural;
  return { ...found, component, range, colorMap: ColorChoice.colorMap[actor] ?? 'viridis' };
}

function activeScalars(dataset: Dataset): FoundArray | undefined {
  for (const association of ['point', 'cell'] as const) {
    const array = dataset[`${association}Data`].getRole('scalars');
    if (array && array.type !== 'string') return { array, association };
  }
  return undefined;
}

/** The range where the array enters the pipeline, so that colours hold still while a cut moves. */
function steadyRange(
  world: World,
  node: number,
  { array, association }: FoundArray,
  component: Component | undefined,
): Range {
  const upstream = chainTo(world, node)
    .map((link) => outputOf(world, link)?.[`${association}Data`].get(array.name))
    .find((namesake) => namesake?.components === array.components);
  const range = (upstream ?? array).range(component);
  return Number.isNaN(range[0]) ? [0, 1] : range;
}
