import { query } from 'bitecs';
import { markChanged } from '../components/world.ts';
import type { Coloring, Legend } from '../src/gpu/frame.ts';
import type { System } from './system.ts';
import { listActors } from './update-transforms.ts';

/** Lists each view's scalar bars: one for each distinct colouring among its visible actors. */
export const updateLegends: System = {
  name: 'legends',
  reads: ['Coloring', 'Visibility', 'Shown', 'View'],
  writes: ['Legends'],
  run({ world }): void {
    const { ColorChoice, Coloring, Legends, Shown, View, Visibility } = world.components;
    for (const view of query(world, [View])) {
      const colorings = new Map<string | undefined, Coloring>();
      for (const actor of listActors(world)) {
        const coloring = Coloring.coloring[actor];
        if (!coloring || coloring.rgb || !ColorChoice.scalarBar[actor]) continue;
        if (!Visibility.visible[actor] || !(Shown.views[actor] & View.bit[view])) continue;
        colorings.set(Coloring.key[actor], coloring);
      }
      const legends = Array.from(colorings.values(), legendOf);
      const distinct = new Map(legends.map((legend) => [JSON.stringify(legend), legend]));
      Legends.list[view] = [...distinct.values()];
      markChanged(world, Legends, view);
    }
  },
};

function legendOf({
  array,
  association,
  component = 'magnitude',
  rgb,
  ...scale
}: Coloring): Legend {
  const part =
    component === 'magnitude' ? component : (array.componentNames?.[component] ?? component);
  return { title: array.components > 1 ? `${array.name} (${part})` : array.name, ...scale };
}
