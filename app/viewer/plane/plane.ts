/** The cutting plane of a stage, for any filter that has an `origin` and a `normal`. */
import { vec3 } from 'gl-matrix';
import {
  type Bounds,
  centerOfBounds,
  diagonalOfBounds,
  isEmptyBounds,
  type Vec3,
} from '../../../src/data/bounds.ts';
import type { Range } from '../../../src/data/data-array.ts';
import { type Direction, toUnitVector } from '../../../src/options.ts';
import { roundToScale } from '../number-text.ts';
import type { Stage } from '../stage.ts';

export interface Plane {
  readonly origin: Vec3;
  /** Of unit length. */
  readonly normal: Vec3;
  /** The box that it travels through: that of the stage's file, which no filter changes. */
  readonly bounds: Bounds;
}

export function planeOf(stage: Stage | undefined): Plane | undefined {
  if (!stage?.parent) return undefined;
  const { origin, normal, array } = stage.options;
  const bounds = stage.root.summary?.bounds;
  if (!origin || !normal || array !== undefined || !bounds || isEmptyBounds(bounds))
    return undefined;
  return { origin: origin as Vec3, normal: toUnitVector(normal as Direction), bounds };
}

export function along(from: Vec3, direction: Vec3, distance: number): Vec3 {
  const at = (axis: number): number => from[axis] + distance * direction[axis];
  return [at(0), at(1), at(2)];
}

/** The normal, turned so that its largest part is positive. A flip then leaves a slider as it is. */
export function axisOf({ normal }: Plane): Vec3 {
  const largest = normal.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return along([0, 0, 0], normal, Math.sign(largest));
}

/** How far along its axis the plane lies. For a normal of x or -x, that is the x of its origin. */
export function offsetOf(plane: Plane): number {
  return vec3.dot(axisOf(plane), plane.origin);
}

/** The offsets at which the plane meets its box. */
export function travelOf(plane: Plane): Range {
  const { bounds } = plane;
  const axis = axisOf(plane);
  const middle = vec3.dot(axis, centerOfBounds(bounds));
  const reach = axis.reduce(
    (sum, part, i) => sum + (Math.abs(part) * (bounds[2 * i + 1] - bounds[2 * i])) / 2,
    0,
  );
  return [middle - reach, middle + reach];
}

/** Slides a stage's plane to an offset, or to the end of its travel. */
export function movePlane(stage: Stage, offset: number): void {
  const plane = planeOf(stage);
  if (!plane) return;
  const [min, max] = travelOf(plane);
  const distance = Math.min(Math.max(offset, min), max) - offsetOf(plane);
  const origin = along(plane.origin, axisOf(plane), distance).map((part, i) =>
    part === plane.origin[i] ? part : roundToScale(part, max - min),
  );
  stage.setOptions({ origin });
}

/** The part of a convex polygon where a linear function is not negative. */
export function trimPolygon(corners: readonly Vec3[], height: (point: Vec3) => number): Vec3[] {
  return corners.flatMap((from, i) => {
    const to = corners[(i + 1) % corners.length];
    const [a, b] = [height(from), height(to)];
    const kept = a >= 0 ? [from] : [];
    return a >= 0 === b >= 0 ? kept : [...kept, along(from, along(to, from, -1), a / (a - b))];
  });
}

/** Room around the box, as a part of its diagonal, so that the outline clears the data. */
const MARGIN = 0.02;

/** Where the plane crosses its box. */
export function sectionOf({ origin, normal, bounds }: Plane): Vec3[] {
  const size = diagonalOfBounds(bounds);
  const center = centerOfBounds(bounds);
  const middle = along(center, normal, vec3.dot(normal, along(origin, center, -1)));
  const [x, y, z] = normal;
  const u = toUnitVector(Math.abs(x) > Math.abs(z) ? [-y, x, 0] : [0, -z, y]);
  const v = vec3.cross([0, 0, 0], normal, u) as unknown as Vec3;
  let corners = [u, v, u, v].map((side, i) => along(middle, side, i < 2 ? size : -size));
  for (let axis = 0; axis < 3; axis++) {
    corners = trimPolygon(corners, (point) => point[axis] - bounds[2 * axis] + MARGIN * size);
    corners = trimPolygon(corners, (point) => bounds[2 * axis + 1] + MARGIN * size - point[axis]);
  }
  return corners;
}
