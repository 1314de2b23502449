import type { KeyedModel } from '../components/view.ts';
import { markChanged, type World } from '../components/world.ts';
import { hasOwnColor, hasStyle, StyleReader } from './read-style.ts';
import type { System } from './system.ts';
import { listActors } from './update-transforms.ts';
import { screenOf } from './views.ts';

/**
 * Gives one model to all actors that differ only in place, colour and opacity, so that they are
 * drawn together. A new colour leaves the list of models as it is.
 */
export const updateModels: System = {
  name: 'models',
  reads: ['Drawn', 'Geometry', 'Coloring', 'Property', 'Shown'],
  writes: ['Appearance', 'Models'],
  run({ world }, { since }): void {
    const { Appearance, Coloring, Drawn, Geometry, Models, Property, Shown } = world.components;
    const screen = screenOf(world);
    const models = Models.list[screen] ?? [];
    const actors = listActors(world);
    let regroups = actors.length !== Models.actorCount[screen];
    for (let i = 0; i < actors.length; i++) {
      const actor = actors[i];
      const property = Drawn.property[actor];
      const isReplaced =
        Drawn.changed[actor] > since ||
        Coloring.changed[actor] > since ||
        Shown.changed[actor] > since ||
        Geometry.changed[Drawn.dataset[actor]] > since;
      const back = Shown.backface[actor];
      const isRestyled = Property.changed[property] > since || Property.changed[back] > since;
      if (!isReplaced && !isRestyled) continue;
      writeColor(world, actor, property);
      const index = Appearance.model[actor];
      if (!isReplaced && index >= 0 && hasStyle(world, actor, models[index].style)) continue;
      Appearance.model[actor] = -1;
      regroups = true;
    }
    if (regroups) Models.list[screen] = regroup(world, actors, models);
    Models.actorCount[screen] = actors.length;
    markChanged(world, Models, screen);
  },
};

function writeColor(world: World, actor: number, property: number): void {
  const { Appearance, Property } = world.components;
  // The default colour would dull a texture.
  const isWhite = Property.texture[property] && !hasOwnColor(world, property);
  for (let k = 0; k < 3; k++) {
    Appearance.color[4 * actor + k] = isWhite ? 1 : Property.color[3 * property + k];
  }
  Appearance.color[4 * actor + 3] = Property.opacity[property];
}

/** Finds a model for each actor that has none, and drops those that are left without actors. */
function regroup(
  world: World,
  actors: ArrayLike<number>,
  old: readonly KeyedModel[],
): KeyedModel[] {
  const { Appearance, Coloring, Drawn, Geometry, Shown } = world.components;
  const models: (KeyedModel & { actorCount: number })[] = [];
  const indices = new Map<string, number>();
  const admit = (model: KeyedModel): number => {
    const index = indices.get(model.key) ?? models.push({ ...model, actorCount: 0 }) - 1;
    indices.set(model.key, index);
    return index;
  };
  const styles = new StyleReader(
    world,
    old.map(({ style }) => style),
  );
  let style = old[0]?.style;
  const findModel = (actor: number): number => {
    const dataset = Drawn.dataset[actor];
    const geometry = Geometry.parts[dataset];
    if (!geometry) return -1;
    style = styles.read(actor, style);
    const views = Shown.views[actor];
    const key = `${dataset} ${views} ${style.id} ${Coloring.key[actor]}`;
    const known = indices.get(key);
    if (known !== undefined) return known;
    const parts = geometry.map(({ mesh }, i) => ({ mesh, coloring: Coloring.parts[actor]?.[i] }));
    return admit({ key, views, style, parts, actorCount: 0 });
  };

  const renumbered = new Int32Array(old.length).fill(-1);
  for (let i = 0; i < actors.length; i++) {
    const before = Appearance.model[actors[i]];
    if (before >= 0 && renumbered[before] < 0) renumbered[before] = admit(old[before]);
    const index = before >= 0 ? renumbered[before] : findModel(actors[i]);
    Appearance.model[actors[i]] = index;
    if (index >= 0) models[index].actorCount++;
  }
  return models;
}
