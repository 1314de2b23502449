import { query } from 'bitecs';
import type { Part } from '../components/pipeline.ts';
import { markChanged, type World } from '../components/world.ts';
import type { Component, Range } from '../src/data/data-array.ts';
import { type Dataset, type FoundArray, findArray } from '../src/data/dataset.ts';
import { namesakeIn, summarizeBlocks } from '../src/data/summarize-blocks.ts';
import { toCellwrightError } from '../src/errors.ts';
import type { Coloring } from '../src/gpu/frame.ts';
import { chainTo, modifiedTick, outputOf } from './pipeline/graph.ts';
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
      const held = ColorChoice.changed[actor] <= since ? heldRange(world, actor) : undefined;
      if (!held) Coloring.rangeTick[actor] = Geometry.shownTick[output];
      Coloring.coloring[actor] = Coloring.parts[actor] = Coloring.error[actor] = undefined;
      markChanged(world, Coloring, actor);
      try {
        const whole = resolve(world, actor, summarizeBlocks(dataset), held);
        Coloring.coloring[actor] = whole;
        Coloring.parts[actor] =
          whole && Geometry.parts[output]?.map((part) => forPart(whole, part));
      } catch (thrown) {
        const error = toCellwrightError(thrown);
        Coloring.error[actor] = error;
        if (error.message !== previous?.message) report.error(error, actor);
      }
    }
  },
};

/** The range in use, if only the clock has moved since it was found. A single value is not held. */
function heldRange(world: World, actor: number): Range | undefined {
  const { Coloring, Mapper } = world.components;
  const coloring = Coloring.coloring[actor];
  const edited = modifiedTick(world, Mapper.node[actor], 'editedTick');
  if (!coloring || edited > Coloring.rangeTick[actor]) return undefined;
  const { range } = coloring;
  return range[0] < range[1] && range !== NO_VALUES ? range : undefined;
}

const NO_VALUES: Range = [0, 1];

function resolve(
  world: World,
  actor: number,
  dataset: Dataset,
  held?: Range,
): Coloring | undefined {
  const { ColorChoice, Mapper } = world.components;
  const name = ColorChoice.colorBy[actor];
  if (name === null) return undefined;
  const found =
    name === undefined
      ? activeScalars(dataset)
      : findArray(dataset, name, ColorChoice.association[actor]);
  if (!found) return undefined;
  const component = ColorChoice.arrayComponent[actor];
  // Asked for even beside a fixed range, since it refuses text and components that do not exist.
  const natural = steadyRange(world, Mapper.node[actor], found, component);
  const range = ColorChoice.range[actor] ?? held ?? natural;
  return { ...found, component, range, colorMap: ColorChoice.colorMap[actor] ?? 'viridis' };
}

function forPart(whole: Coloring, { dataset }: Part): Coloring | undefined {
  const array = namesakeIn(dataset[`${whole.association}Data`], whole.array);
  return array && { ...whole, array };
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
    .flatMap((link) => outputOf(world, link) ?? [])
    .map((output) => namesakeIn(summarizeBlocks(output)[`${association}Data`], array))
    .find(Boolean);
  const range = (upstream ?? array).range(component);
  return Number.isNaN(range[0]) ? NO_VALUES : range;
}
