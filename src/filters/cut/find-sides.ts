import { ABOVE, BELOW, ON, UNDEFINED } from '../../cells/cut/cut-points.ts';
import type { FloatArray, NumberArray } from '../../data/array-types.ts';
import { type ImplicitPoints, readImplicitPoint } from '../../data/point-source.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { DOUBLE_ROUNDING, SINGLE_ROUNDING } from './level.ts';
import { EVERY_PLACE } from './picks.ts';
import { type SideArgs, sortClearPoints } from './quick-sides.ts';

/** For each point, its side of the level. */
export function findSides(
  workspace: Workspace,
  given: Omit<SideArgs, 'sides'>,
  pointCount: number,
): Uint8Array {
  const sides = workspace.scratch(Uint8Array, pointCount);
  workspace.run(sortPoints, { ...given, sides }, pointCount);
  return sides;
}

/** The normal, the origin, the rounding of a coordinate, and the rounding of the origin's height. */
const plane = new Float64Array(8);

const sortPoints = defineKernel('sortPoints', (args: SideArgs, start, end) => {
  const { level, points, sides } = args;
  const places = sortClearPoints(args, start, end) ?? EVERY_PLACE.subarray(0, end - start);
  if (places.length === 0) return;
  if (level.scalars) return sortByValue(level.scalars, level.value, sides, start, places);
  const { normal, origin } = level;
  plane.set(normal);
  plane.set(origin, 3);
  plane[6] = points.explicit instanceof Float32Array ? SINGLE_ROUNDING : DOUBLE_ROUNDING;
  plane[7] = DOUBLE_ROUNDING * sizeAlongNormal(origin[0], origin[1], origin[2]);
  if (points.explicit) sortExplicit(points.explicit, sides, start, places);
  else sortImplicit(points.implicit, sides, start, places);
});

/** Without a branch on the side, which a mesh in no helpful order would mispredict. */
function sideOf(height: number, tolerance: number): number {
  const side = (Number(height > tolerance) * ABOVE) | (Number(height < -tolerance) * BELOW);
  return side || (Number.isNaN(height) || tolerance === Infinity ? UNDEFINED : ON);
}

function sortByValue(
  scalars: NumberArray,
  value: number,
  sides: Uint8Array,
  start: number,
  places: Int32Array,
): void {
  for (let i = 0; i < places.length; i++) {
    const id = start + places[i];
    sides[id] = sideOf(scalars[id] - value, 0);
  }
}

function sizeAlongNormal(x: number, y: number, z: number): number {
  return Math.abs(plane[0] * x) + Math.abs(plane[1] * y) + Math.abs(plane[2] * z);
}

function sideOfPlane(coords: FloatArray, at: number): number {
  const x = coords[at];
  const y = coords[at + 1];
  const z = coords[at + 2];
  const height = plane[0] * (x - plane[3]) + plane[1] * (y - plane[4]) + plane[2] * (z - plane[5]);
  return sideOf(height, plane[6] * sizeAlongNormal(x, y, z) + plane[7]);
}

function sortExplicit(
  coords: FloatArray,
  sides: Uint8Array,
  start: number,
  places: Int32Array,
): void {
  for (let i = 0; i < places.length; i++) {
    const id = start + places[i];
    sides[id] = sideOfPlane(coords, 3 * id);
  }
}

const position = new Float64Array(3);

function sortImplicit(
  points: ImplicitPoints,
  sides: Uint8Array,
  start: number,
  places: Int32Array,
): void {
  for (let i = 0; i < places.length; i++) {
    readImplicitPoint(points, start + places[i], position, 0);
    sides[start + places[i]] = sideOfPlane(position, 0);
  }
}
