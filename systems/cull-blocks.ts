import { query } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { Sight } from '../components/actor.ts';
import type { World } from '../components/world.ts';
import { type Lens, setFrustum, sightOfBox } from './cull-kernel.ts';
import { listLenses } from './lenses.ts';
import type { System } from './system.ts';
import { listActors } from './update-transforms.ts';

/** Finds the blocks in view of what is drawn for the actors that cross a view's border. */
export const cullBlocks: System = {
  name: 'cull',
  reads: ['InView', 'Drawn'],
  writes: ['InView'],
  run({ world }, { since }): void {
    const { Drawn, Geometry, InView } = world.components;
    const { blocks, sight } = InView;
    InView.lastChanged = ++world.tick;
    const isDivided = (dataset: number): boolean => (Geometry.blocks[dataset]?.length ?? 0) > 1;
    const mayBeStale = Math.max(Drawn.lastChanged, Geometry.lastChanged) > since;
    if (!mayBeStale && !(query(world, [Geometry]) as readonly number[]).some(isDivided)) return;
    const lenses = listLenses(world);
    const actors = listActors(world);
    for (let i = 0; i < actors.length; i++) {
      const actor = actors[i];
      if (sight[actor] === Sight.Partly && isDivided(Drawn.dataset[actor])) {
        findBlocks(world, actor, lenses);
      } else {
        blocks[actor] = undefined;
      }
    }
  },
};

const localToClip = new Float64Array(16);

function findBlocks(world: World, actor: number, lenses: readonly Lens[]): void {
  const { Bounds, Drawn, Geometry, InView, Shown, WorldMatrix } = world.components;
  const blocks = Geometry.blocks[Drawn.dataset[actor]] as number[];
  const known = InView.blocks[actor];
  const inView = known?.length === blocks.length ? known.fill(0) : new Uint8Array(blocks.length);
  InView.blocks[actor] = inView;
  for (const lens of lenses) {
    if (!(Shown.views[actor] & lens.bit)) continue;
    mat4.multiply(localToClip, lens.toClip, WorldMatrix.matrix.subarray(16 * actor));
    setFrustum(lens, localToClip);
    for (let i = 0; i < blocks.length; i++) {
      if (sightOfBox(Bounds.box, 6 * blocks[i]) !== Sight.Culled) inView[i] = 1;
    }
  }
}
