import { query } from 'bitecs';
import type { World } from '../../components/world.ts';
import { onDemand } from '../on-demand.ts';
import type { Runtime, System } from '../system.ts';
import { listActors } from '../update-transforms.ts';
import type { Chooser } from './chooser.ts';
import { fullDetailOf, setDrawn } from './drawn.ts';

const loadChooser = onDemand(() => import('./chooser.ts'));
const choosers = new WeakMap<World, Chooser>();

/** Chooses the geometry and the property that stand for each actor. */
export const selectLevels: System = {
  name: 'lod',
  reads: ['Mapper', 'Refined', 'InView', 'Lod', 'LodRule', 'Ladder', 'Detail'],
  writes: ['Drawn', 'LodChoice', 'Ladder', 'Haste'],
  isWaiting: (world) => choosers.get(world)?.isMoving === true,
  run(runtime, run): void {
    const { world } = runtime;
    const { Detail, Lod, LodChoice, Mapper, Refined } = world.components;
    if (Math.max(Mapper.lastChanged, Refined.lastChanged, Lod.lastChanged) > run.since) {
      const actors = listActors(world);
      for (let i = 0; i < actors.length; i++) {
        const actor = actors[i];
        if (LodChoice.rungs[actor]) continue;
        setDrawn(world, actor, fullDetailOf(world, Mapper.dataset[actor]), Mapper.property[actor]);
      }
    }
    if (!choosers.has(world) && query(world, [Lod]).length > 0) {
      const module = loadChooser(runtime, Detail, query(world, [Detail])[0]);
      if (module) choosers.set(world, new module.Chooser(runtime));
    }
    choosers.get(world)?.run(run);
  },
};

/** Frees the automatic levels of a scene whose actors have gone. */
export function stopChoosing({ world }: Runtime): void {
  choosers.get(world)?.dispose();
}
