import { Sight } from '../components/actor.ts';
import { defineKernel } from '../src/parallel/executor.ts';

export const PLANE_NUMBERS = 6 * 4;

interface CullArgs {
  actors: Readonly<Uint32Array>;
  planes: Float64Array;
  visible: Uint8Array;
  boxes: Float64Array;
  sight: Uint8Array;
}

export const cullActors = defineKernel('cullActors', (args: CullArgs, start, end) => {
  const { actors, planes, visible, boxes, sight } = args;
  for (let i = start; i < end; i++) {
    const actor = actors[i];
    const drawable = visible[actor] === 1 && boxes[6 * actor] <= boxes[6 * actor + 1];
    sight[actor] = drawable ? sightOfBox(planes, boxes, 6 * actor) : Sight.Hidden;
  }
});

/** Wide lines and points reach a little past their bounds, so the sides stand this much wider. */
const SIDE_MARGIN = 1.05;

/** The six planes `ax + by + cz + d >= 0` of a view: the matrix's last row ± each of the others. */
export function frustumPlanes(out: Float64Array, toClip: Float64Array): Float64Array {
  for (let plane = 0; plane < 6; plane++) {
    const row = plane >> 1;
    const sign = plane & 1 ? -1 : 1;
    const margin = row < 2 ? SIDE_MARGIN : 1;
    for (let column = 0; column < 4; column++) {
      out[4 * plane + column] = margin * toClip[4 * column + 3] + sign * toClip[4 * column + row];
    }
  }
  return out;
}

export function sightOfBox(planes: Float64Array, boxes: Float64Array, box: number): number {
  let sight: number = Sight.Whole;
  for (let plane = 0; plane < PLANE_NUMBERS; plane += 4) {
    let least = planes[plane + 3];
    let greatest = least;
    for (let axis = 0; axis < 3; axis++) {
      const low = planes[plane + axis] * boxes[box + 2 * axis];
      const high = planes[plane + axis] * boxes[box + 2 * axis + 1];
      least += Math.min(low, high);
      greatest += Math.max(low, high);
    }
    if (greatest < 0) return Sight.Culled;
    if (least < 0) sight = Sight.Partly;
  }
  return sight;
}
