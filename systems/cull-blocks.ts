import { query } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { Sight } from '../components/actor.ts';
import type { World } from '../components/world.ts';
import { type Lens, setFrustum, sightOfBox } from './cull-kernel.ts';
import { listLenses } from './lenses.ts';
import { onDemand } from './on-demand.ts';
import type { System } from './system.ts';
import { listActors } from './update-transforms.ts';

const occlusion = onDemand(() => import('./occlusion/cull-occluded.ts'));

/**
 * The part of culling that depends on what is drawn for each actor: finds the blocks in view of
 * those that cross a view's border, and then the actors and blocks that others cover.
 */
export const cullBlocks: System = {
  name: 'cull',
  reads: ['InView', 'Drawn'],
  writes: ['InView'],
  run(runtime, { since, stats }): void {
    const { world } = runtime;
    const { Culling, Drawn, Geometry, InView } = world.components;
    const settings = query(world, [Culling])[0];
    const occluder = Culling.occlusion[settings]
      ? occlusion(runtime, Culling, settings)
      : undefined;
    InView.lastChanged = ++world.tick;
    const isDivided = (dataset: number): boolean => (Geometry.blocks[dataset]?.length ?? 0) > 1;
    const mayBeStale = Math.max(Drawn.lastChanged, Geometry.lastChanged) > since;
    const anyDivided = (query(world, [Geometry]) as readonly number[]).some(isDivided);
    if (!(mayBeStale || anyDivided || occluder)) return;
    const lenses = listLenses(world);
    const actors = listActors(world);
    const { blocks, sight } = InView;
    let revealed = 0;
    for (let i = 0; i < actors.length; i++) {
      const actor = actors[i];
      if (sight[actor] === Sight.Occluded) {
        sight[actor] = Sight.Partly;
        revealed++;
      }
      const isCut = sight[actor] === Sight.Partly && isDivided(Drawn.dataset[actor]);
      if (isCut && Culling.frustum[settings]) findBlocks(world, actor, lenses);
      else blocks[actor] = undefined;
    }
    revealed -= occluder?.cullOccluded(world, actors, lenses) ?? 0;
    stats.actorsVisible += revealed;
    stats.actorsCulled -= revealed;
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
