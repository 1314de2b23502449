import type { Part } from '../components/pipeline.ts';
import { markChanged, type World } from '../components/world.ts';
import type { Component, DataArray, Range } from '../src/data/data-array.ts';
import { type DataObject, datasetsOf } from '../src/data/data-object.ts';
import type { FoundArray } from '../src/data/dataset.ts';
import { namesakeIn, summarizeBlocks } from '../src/data/summarize-blocks.ts';
import { CellwrightError, quote, toCellwrightError } from '../src/errors.ts';
import { chooseArray, findCategories, leastPositive } from '../src/gpu/choose-array.ts';
import type { Category } from '../src/gpu/color-maps.ts';
import type { Coloring } from '../src/gpu/frame.ts';
import { sameOption } from '../src/options.ts';
import { chainTo, modifiedTick, outputOf } from './pipeline/graph.ts';
import type { Runtime, System } from './system.ts';
import { listActors } from './update-transforms.ts';

/** Finds the array and range behind each actor's choice of colour. A bad choice draws it plain. */
export const resolveColors: System = {
  name: 'colors',
  reads: ['ColorChoice', 'Geometry', 'Drawn'],
  writes: ['Coloring'],
  run(runtime, { since }): void {
    const { world } = runtime;
    const { ColorChoice, Coloring, Drawn, Geometry, Mapper } = world.components;
    /** For each drawn entity, the last actor resolved. Those that chose alike copy its result. */
    const examples = new Map<number, number>();
    const actors = listActors(world);
    for (let i = 0; i < actors.length; i++) {
      const actor = actors[i];
      const drawn = Drawn.dataset[actor];
      const isNewChoice = ColorChoice.changed[actor] > since;
      const isNewData = Drawn.changed[actor] > since || Geometry.changed[drawn] > since;
      if (!(isNewChoice || isNewData) || !Geometry.dataset[drawn]) continue;
      const held = isNewChoice ? undefined : heldRange(world, actor);
      if (!held) Coloring.rangeTick[actor] = Geometry.shownTick[Mapper.dataset[actor]];
      const example = examples.get(drawn);
      if (example && choseAlike(world, actor, example, held)) {
        Coloring.coloring[actor] = Coloring.coloring[example];
        Coloring.parts[actor] = Coloring.parts[example];
        Coloring.key[actor] = Coloring.key[example];
        Coloring.error[actor] = undefined;
      } else {
        resolveActor(runtime, actor, held);
        if (!Coloring.error[actor]) examples.set(drawn, actor);
      }
      markChanged(world, Coloring, actor);
    }
  },
};

/** Whether an actor will have a scalar bar. It can be asked before the system has run. */
export function wantsLegend(world: World, actor: number): boolean {
  const { ColorChoice, Geometry, Mapper } = world.components;
  const name = ColorChoice.colorBy[actor];
  const parts = Geometry.parts[Mapper.dataset[actor]];
  if (name === null || !parts || !ColorChoice.scalarBar[actor] || ColorChoice.rgb[actor])
    return false;
  return name !== undefined || parts.some(({ dataset }) => chooseArray(dataset, name, undefined));
}

function choseAlike(world: World, actor: number, example: number, held?: Range): boolean {
  const { ColorChoice, Coloring, Mapper } = world.components;
  if (Mapper.node[actor] !== Mapper.node[example]) return false;
  if (ColorChoice.colorBy[actor] === null) return ColorChoice.colorBy[example] === null;
  if (Coloring.rangeTick[actor] !== Coloring.rangeTick[example]) return false;
  if (held && !sameOption(held, Coloring.coloring[example]?.range)) return false;
  const columns = ColorChoice as unknown as Record<string, unknown[]>;
  for (const name in ColorChoice.schema) {
    if (!sameOption(columns[name][actor], columns[name][example])) return false;
  }
  return true;
}

function resolveActor({ world, report }: Runtime, actor: number, held?: Range): void {
  const { Coloring, Drawn, Geometry } = world.components;
  const previous = Coloring.error[actor];
  Coloring.coloring[actor] = Coloring.parts[actor] = undefined;
  Coloring.key[actor] = Coloring.error[actor] = undefined;
  try {
    const whole = resolve(world, actor, held);
    if (!whole) return;
    Coloring.coloring[actor] = whole;
    Coloring.parts[actor] = Geometry.parts[Drawn.dataset[actor]]?.map((part) =>
      forPart(whole, part),
    );
    Coloring.key[actor] = JSON.stringify({ ...whole, array: whole.array.name });
  } catch (thrown) {
    const error = toCellwrightError(thrown);
    Coloring.error[actor] = error;
    if (error.message !== previous?.message) report.error(error, actor);
  }
}

/** The range in use, if only the clock has moved since it was found. A single value is not held. */
function heldRange(world: World, actor: number): Range | undefined {
  const { Coloring, Mapper } = world.components;
  const coloring = Coloring.coloring[actor];
  if (!coloring) return undefined;
  if (modifiedTick(world, Mapper.node[actor], 'editedTick') > Coloring.rangeTick[actor])
    return undefined;
  const { range } = coloring;
  return range[0] < range[1] && range !== NO_VALUES ? range : undefined;
}

const NO_VALUES: Range = [0, 1];

function resolve(world: World, actor: number, held?: Range): Coloring | undefined {
  const { ColorChoice: choice, Drawn, Geometry, Mapper } = world.components;
  const name = choice.colorBy[actor];
  if (name === null) return undefined;
  const drawn = Geometry.dataset[Drawn.dataset[actor]] as DataObject;
  const own = Geometry.dataset[Mapper.dataset[actor]] ?? drawn;
  const found = chooseArray(summarizeBlocks(own), name, choice.association[actor]);
  if (!found) return undefined;
  const component = choice.arrayComponent[actor];
  const origin = originOf(world, Mapper.node[actor], found) ?? own;
  const arrayIn = (data: DataObject): DataArray[] => {
    const array = namesakeIn(summarizeBlocks(data)[`${found.association}Data`], found.array);
    return array ? [array] : [];
  };
  // Asked for even beside a fixed range, since it refuses text and components that do not exist.
  const natural = arrayIn(origin)[0].range(component);
  const arrays = (): DataArray[] => datasetsOf(origin).flatMap(arrayIn);
  const categories = categoriesOf(choice.categories[actor], arrays, component);
  const logScale = (!categories && choice.logScale[actor]) || undefined;
  let range = choice.range[actor] ?? held ?? (Number.isNaN(natural[0]) ? NO_VALUES : natural);
  if (logScale && range[0] <= 0) {
    range = [Math.min(...arrays().map((array) => leastPositive(array, component))), range[1]];
    if (!(range[0] <= range[1])) {
      const message = `A log scale needs values above 0 in its range, and ${quote(found.array.name)} has none`;
      throw new CellwrightError('bad-option', message);
    }
  }
  return {
    ...found,
    component,
    range,
    logScale,
    categories,
    colorMap: choice.colorMap[actor] ?? (categories ? 'tableau' : 'viridis'),
    reverse: choice.reverseColors[actor] || undefined,
    bands: choice.bands[actor],
    nanColor: choice.nanColor[actor],
    belowColor: choice.belowColor[actor],
    aboveColor: choice.aboveColor[actor],
    rgb: choice.rgb[actor],
  };
}

function categoriesOf(
  given: boolean | Readonly<Record<number, string>> | undefined,
  arrays: () => DataArray[],
  component: Component | undefined,
): Category[] | undefined {
  const categories =
    given === true
      ? findCategories(arrays(), component)
      : Object.entries(given || {}).map(([value, label]) => ({ value: Number(value), label }));
  return categories.length > 0 ? categories.sort((a, b) => a.value - b.value) : undefined;
}

function forPart(whole: Coloring, { dataset }: Part): Coloring | undefined {
  const array = namesakeIn(dataset[`${whole.association}Data`], whole.array);
  return array && { ...whole, array };
}

/** Where the array enters the pipeline. Its range there holds still while a cut moves. */
function originOf(
  world: World,
  node: number,
  { array, association }: FoundArray,
): DataObject | undefined {
  return chainTo(world, node)
    .flatMap((link) => outputOf(world, link) ?? [])
    .find((output) => namesakeIn(summarizeBlocks(output)[`${association}Data`], array));
}
