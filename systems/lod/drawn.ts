import { markChanged, type World } from '../../components/world.ts';

/** A dataset entity's refined form, if it has one, or else itself. */
export function fullDetailOf({ components: { Refined } }: World, dataset: number): number {
  return (dataset < Refined.dataset.length && Refined.dataset[dataset]) || dataset;
}

export function setDrawn(world: World, actor: number, dataset: number, property: number): void {
  const { Drawn } = world.components;
  if (Drawn.dataset[actor] === dataset && Drawn.property[actor] === property) return;
  Drawn.dataset[actor] = dataset;
  Drawn.property[actor] = property;
  markChanged(world, Drawn, actor);
}
