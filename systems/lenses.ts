import { query } from 'bitecs';
import { mat4 } from 'gl-matrix';
import type { World } from '../components/world.ts';
import type { Lens } from './cull-kernel.ts';
import { listViews } from './views.ts';

export function listLenses(world: World): Lens[] {
  const reach = reachOf(world);
  return listViews(world).map(({ bit, rectangle: [, , width, height], view, projection }) => {
    const toClip = new Float64Array(16);
    mat4.multiply(toClip, projection, view);
    const pixelsPerUnit = (projection[5] * height) / 2;
    return { bit, toClip, width, height, pixelsPerUnit, reach };
  });
}

const reaches = new WeakMap<World, { tick: number; pixels: number }>();

/** What smoothing and rounding may add to a stroke, in CSS pixels. */
const FRINGE = 1.5;

/** Half the diagonal of the widest line's end or of the largest point. */
function reachOf(world: World): number {
  const { Property } = world.components;
  const known = reaches.get(world);
  if (known?.tick === Property.lastChanged) return known.pixels;
  let widest = 0;
  for (const property of query(world, [Property])) {
    widest = Math.max(widest, Property.lineWidth[property], Property.pointSize[property]);
  }
  const pixels = Math.SQRT1_2 * widest + FRINGE;
  reaches.set(world, { tick: Property.lastChanged, pixels });
  return pixels;
}
