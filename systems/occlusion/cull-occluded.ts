import { mat4 } from 'gl-matrix';
import { Sight } from '../../components/actor.ts';
import type { World } from '../../components/world.ts';
import { CULLED_FACES, REPRESENTATIONS } from '../../src/gpu/frame.ts';
import { type Lens, pixelsAcross } from '../cull-kernel.ts';
import { listViews } from '../views.ts';
import { CoverMap } from './cover-map.ts';

/** What the occluders of one view may cost: their triangles, and their number. */
const MOST_TRIANGLES = 20_000;
const MOST_OCCLUDERS = 64;
/** The least diagonal of an occluder on screen, in CSS pixels. */
const LEAST_PIXELS = 32;

/** Strokes are drawn towards the eye by a multiple of their radius that is less than this. */
const MOST_LIFT = 4;

const cover = new CoverMap();
const toClip = new Float64Array(16);
/** For each actor, 1 once a view has been found in which it may show. */
let needed = new Uint8Array(0);

/**
 * Marks the actors and blocks in sight that lie wholly behind opaque surfaces in every view that
 * shows them, and returns the number of those actors. It never removes what would touch a pixel.
 */
export function cullOccluded(
  world: World,
  actors: Readonly<Uint32Array>,
  lenses: readonly Lens[],
): number {
  const { Bounds, Drawn, Geometry, InView, Shown } = world.components;
  const { sight } = InView;
  needed = needed.length < sight.length ? new Uint8Array(sight.length) : needed.fill(0);
  for (const [view, { projection }] of listViews(world).entries()) {
    const lens = lenses[view];
    const { bit, reach } = lens;
    const step = (MOST_LIFT * reach) / lens.pixelsPerUnit;
    const lift = [step * projection[10], step * projection[11]];
    const isCovered = addOccluders(world, actors, lens);
    for (let i = 0; i < actors.length; i++) {
      const actor = actors[i];
      if (sight[actor] < Sight.Partly || !(Shown.views[actor] & bit) || needed[actor]) continue;
      needed[actor] = 1;
      if (!isCovered || Shown.overlay[actor]) continue;
      const drawn = Drawn.dataset[actor];
      placeInClip(world, actor, lens);
      if (cover.hides(Bounds.box, 6 * drawn, toClip, reach, lift)) needed[actor] = 0;
      const blocks = Geometry.blocks[drawn] ?? [];
      if (!needed[actor] || blocks.length < 2 || Shown.views[actor] !== bit) continue;
      const inView = InView.blocks[actor] ?? new Uint8Array(blocks.length).fill(1);
      InView.blocks[actor] = inView;
      for (let k = 0; k < blocks.length; k++) {
        if (inView[k] && cover.hides(Bounds.box, 6 * blocks[k], toClip, reach, lift)) inView[k] = 0;
      }
    }
  }
  let count = 0;
  for (let i = 0; i < actors.length; i++) {
    if (sight[actors[i]] < Sight.Partly || needed[actors[i]]) continue;
    sight[actors[i]] = Sight.Occluded;
    count++;
  }
  return count;
}

function placeInClip({ components }: World, actor: number, lens: Lens): void {
  const { matrix } = components.WorldMatrix;
  for (let i = 0; i < 16; i++) toClip[i] = matrix[16 * actor + i];
  mat4.multiply(toClip, lens.toClip, toClip);
}

/** Fills the cover map with the actors that are largest on screen. Returns whether there were any. */
function addOccluders(world: World, actors: Readonly<Uint32Array>, lens: Lens): boolean {
  const { Drawn, Geometry, InView, Shown, WorldBounds } = world.components;
  const candidates: { actor: number; pixels: number }[] = [];
  for (let i = 0; i < actors.length; i++) {
    const actor = actors[i];
    if (InView.sight[actor] < Sight.Partly || !(Shown.views[actor] & lens.bit)) continue;
    const pixels = Math.min(pixelsAcross(lens, WorldBounds.box, 6 * actor), Number.MAX_VALUE);
    if (pixels >= LEAST_PIXELS && isOpaque(world, actor)) candidates.push({ actor, pixels });
  }
  cover.clear(lens.width, lens.height);
  let [triangles, added] = [0, 0];
  for (const { actor } of candidates.sort((a, b) => b.pixels - a.pixels)) {
    if (added >= MOST_OCCLUDERS) break;
    for (const { mesh } of Geometry.parts[Drawn.dataset[actor]] ?? []) {
      const count = mesh.triangles.cellIds.length;
      if (mesh.glyphs || count === 0 || triangles + count > MOST_TRIANGLES) continue;
      placeInClip(world, actor, lens);
      mat4.translate(toClip, toClip, mesh.center);
      cover.add(mesh.triangles.positions, toClip);
      triangles += count;
      added++;
    }
  }
  return added > 0;
}

/** Whether both sides of each of its triangles hide what lies behind. */
function isOpaque({ components: { Drawn, Property, Shown } }: World, actor: number): boolean {
  const property = Drawn.property[actor];
  const back = Shown.backface[actor];
  return (
    Property.opacity[property] === 1 &&
    (back === 0 || Property.opacity[back] === 1) &&
    REPRESENTATIONS[Property.representation[property]] === 'surface' &&
    CULLED_FACES[Property.cull[property]] === 'none' &&
    !Property.texture[property] &&
    !Shown.overlay[actor]
  );
}
