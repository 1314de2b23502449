/** From pixels to the part of the world behind them, and the actors that reach into it. */

import { mat4, type ReadonlyMat4, vec3 } from 'gl-matrix';
import type { World } from '../../components/world.ts';
import type { Vec3 } from '../../src/data/bounds.ts';
import { updateLocators } from '../../systems/locators/systems.ts';
import { type Schedule, SYSTEMS } from '../../systems/schedule.ts';
import { updateCamera } from '../../systems/update-camera.ts';
import { listViews, type ViewFrame } from '../../systems/views.ts';
import type { Rectangle } from './pick-types.ts';
import { siftActors } from './sift-actors.ts';

/** Takes in the moves of actors and cameras since the last frame. */
export function updatePoses(schedule: Schedule): void {
  schedule.run(
    SYSTEMS.slice(SYSTEMS.indexOf(updateLocators) + 1, SYSTEMS.lastIndexOf(updateCamera) + 1),
  );
}

/** The views that show at a pixel, from the front. */
export function viewsAt(world: World, x: number, y: number): ViewFrame[] {
  const views = listViews(world)
    .filter(
      ({ rectangle: [left, top, width, height] }) =>
        x >= left && x <= left + width && y >= top && y <= top + height,
    )
    .reverse();
  const opaque = views.findIndex(({ layer }) => layer === 0);
  return opaque < 0 ? views : views.slice(0, opaque + 1);
}

function toClip(
  { rectangle: [left, top, width, height] }: ViewFrame,
  x: number,
  y: number,
): number[] {
  return [(2 * (x - left)) / width - 1, 1 - (2 * (y - top)) / height];
}

export function inverseOf(matrix: ReadonlyMat4): ReadonlyMat4 | null {
  return mat4.invert(new Array<number>(16), matrix);
}

export function transformPoint(point: ArrayLike<number>, matrix: ReadonlyMat4): Vec3 {
  return vec3.transformMat4([0, 0, 0], point as vec3, matrix) as unknown as Vec3;
}

/** Where a pixel's line of sight crosses the near and the far plane. */
export function lineOfSight(view: ViewFrame, x: number, y: number): Vec3[] {
  // In two steps, since their product would lose the digits of a camera far from the origin.
  const [toEye, toWorld] = [inverseOf(view.projection), inverseOf(view.view)];
  if (!toEye || !toWorld) return [];
  return [-1, 1].map((z) =>
    transformPoint(transformPoint([...toClip(view, x, y), z], toEye), toWorld),
  );
}

/** Planes of the space that a matrix maps to, as planes of the space that it maps from. */
export function pullPlanes(planes: ArrayLike<number>, matrix: ReadonlyMat4): Float64Array {
  return Float64Array.from(planes, (_, i) => {
    let sum = 0;
    for (let k = 0; k < 4; k++) sum += planes[(i & ~3) + k] * matrix[4 * (i & 3) + k];
    return sum;
  });
}

/** The left, right, bottom, top, near and far planes behind a rectangle, facing inwards. */
export function planesBehind(view: ViewFrame, [x0, y0, x1, y1]: Rectangle): Float64Array {
  const [left, top] = toClip(view, Math.min(x0, x1), Math.min(y0, y1)).map(clamp);
  const [right, bottom] = toClip(view, Math.max(x0, x1), Math.max(y0, y1)).map(clamp);
  const sides = [1, 0, 0, -left, -1, 0, 0, right, 0, 1, 0, -bottom, 0, -1, 0, top];
  return pullPlanes(pullPlanes([...sides, 0, 0, 1, 1, 0, 0, -1, 1], view.projection), view.view);
}

function clamp(coordinate: number): number {
  return Math.min(Math.max(coordinate, -1), 1);
}

/** The height over a plane of a box's highest corner, or of its lowest. */
export function heightOfBox(
  planes: Float64Array,
  plane: number,
  boxes: Float64Array,
  at: number,
  lowest = false,
): number {
  let height = planes[4 * plane + 3];
  for (let axis = 0; axis < 3; axis++) {
    const factor = planes[4 * plane + axis];
    height += factor * boxes[at + 2 * axis + (factor < 0 === lowest ? 1 : 0)];
  }
  return height;
}

/** The visible, pickable actors of a view whose boxes may reach within the planes. */
export function actorsWithin(world: World, { bit }: ViewFrame, planes: Float64Array): number[] {
  const { Shown, Visibility, WorldBounds } = world.components;
  const { box } = WorldBounds;

  return siftActors(world, planes).filter((actor) => {
    for (let plane = 0; plane < 6; plane++) {
      if (!(heightOfBox(planes, plane, box, 6 * actor) >= 0)) return false;
    }
    return Visibility.visible[actor] && Visibility.pickable[actor] && Shown.views[actor] & bit;
  });
}
