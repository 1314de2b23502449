import { asBuffer, query } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { Sight } from '../components/actor.ts';
import type { World } from '../components/world.ts';
import { cullActors, frustumPlanes, PLANE_NUMBERS, sightOfBox } from './cull-kernel.ts';
import { dispatch } from './dispatch.ts';
import type { System } from './system.ts';
import { viewOf } from './update-camera.ts';

/** Finds the actors in view and, for those that cross the view's border, their blocks in view. */
export const cullFrustum: System = {
  name: 'cull',
  reads: ['CameraMatrices', 'WorldBounds', 'Visibility', 'Geometry'],
  writes: ['InView'],
  run({ world, pool }, { stats }): void {
    const { CameraMatrices, InView, View, Visibility, WorldBounds } = world.components;
    const at = 16 * View.camera[viewOf(world)];
    const worldToClip = new Float64Array(16);
    mat4.multiply(
      worldToClip,
      CameraMatrices.projection.subarray(at, at + 16),
      CameraMatrices.view.subarray(at, at + 16),
    );
    const actors = query(world, [InView, WorldBounds], asBuffer) as Readonly<Uint32Array>;
    const { sight } = InView;
    const planes = frustumPlanes(new Float64Array(PLANE_NUMBERS), worldToClip);
    const args = { actors, planes, visible: Visibility.visible, boxes: WorldBounds.box, sight };
    dispatch(pool, cullActors, args, actors.length);

    stats.actorsVisible = stats.actorsCulled = 0;
    for (let i = 0; i < actors.length; i++) {
      const actor = actors[i];
      if (sight[actor] === Sight.Culled) stats.actorsCulled++;
      if (sight[actor] < Sight.Partly) continue;
      stats.actorsVisible++;
      cullBlocks(world, actor, worldToClip);
    }
    InView.lastChanged = ++world.tick;
  },
};

const localToClip = new Float64Array(16);
const localPlanes = new Float64Array(PLANE_NUMBERS);

function cullBlocks(world: World, actor: number, worldToClip: Float64Array): void {
  const { Bounds, Geometry, InView, Mapper, WorldMatrix } = world.components;
  const blocks = Geometry.blocks[Mapper.dataset[actor]] ?? [];
  let inView = InView.blocks[actor];
  if (inView?.length !== blocks.length) {
    inView = new Uint8Array(blocks.length);
    InView.blocks[actor] = inView;
  }
  if (InView.sight[actor] === Sight.Whole || blocks.length === 1) {
    inView.fill(1);
    return;
  }
  mat4.multiply(localToClip, worldToClip, WorldMatrix.matrix.subarray(16 * actor, 16 * actor + 16));
  frustumPlanes(localPlanes, localToClip);
  for (let i = 0; i < blocks.length; i++) {
    inView[i] = Number(sightOfBox(localPlanes, Bounds.box, 6 * blocks[i]) !== Sight.Culled);
  }
}
