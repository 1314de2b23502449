import { query } from 'bitecs';
import { markChanged } from '../../components/world.ts';
import type { System } from '../system.ts';

/** Chooses the geometry and the property that stand for each actor. */
export const selectLevels: System = {
  name: 'lod',
  reads: ['Mapper', 'Refined'],
  writes: ['Drawn'],
  run({ world }): void {
    const { Drawn, Mapper, Refined } = world.components;
    for (const actor of query(world, [Mapper, Drawn])) {
      const dataset = Refined.dataset[Mapper.dataset[actor]] || Mapper.dataset[actor];
      const property = Mapper.property[actor];
      if (Drawn.dataset[actor] === dataset && Drawn.property[actor] === property) continue;
      Drawn.dataset[actor] = dataset;
      Drawn.property[actor] = property;
      markChanged(world, Drawn, actor);
    }
  },
};
