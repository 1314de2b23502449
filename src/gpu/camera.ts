import { mat4, quat, vec3 } from 'gl-matrix';
import {
  type Bounds,
  centerOfBounds,
  diagonalOfBounds,
  isEmptyBounds,
  type Vec3,
} from '../data/bounds.ts';
import type { Range } from '../data/data-array.ts';

/** Where a camera stands and looks, in vtkCamera's terms. */
export interface CameraPose {
  position: Vec3;
  focalPoint: Vec3;
  viewUp: Vec3;
  /** The angle from the bottom of the picture to its top, in degrees. */
  viewAngle: number;
  /** Whether the projection is parallel, and not perspective. */
  parallel?: boolean;
  /** Half the picture's height in a parallel projection, in world units. */
  parallelScale?: number;
}

/** The camera's own unit axes in the world, and how far it stands from its focal point. */
interface Basis {
  right: Vec3;
  up: Vec3;
  back: Vec3;
  distance: number;
}

const RADIANS_PER_DEGREE = Math.PI / 180;
/** Room before and behind the bounds, as a fraction of their depth from the camera. */
const CLIPPING_MARGIN = 0.01;

/** Writes the matrix from the world to the camera's frame, which looks along its negative z. */
export function viewMatrix(out: Float64Array, pose: CameraPose): Float64Array {
  // mat4.lookAt gives up on a camera within 1e-6 of its target, which is a fine view of a molecule.
  const { right, up, back } = basisOf(pose);
  mat4.identity(out);
  for (const [row, axis] of [right, up, back].entries()) {
    for (let column = 0; column < 3; column++) out[4 * column + row] = axis[column];
    out[12 + row] = -vec3.dot(axis, pose.position);
  }
  return out;
}

/** @param aspect The picture's width over its height. */
export function projectionMatrix(
  out: Float64Array,
  pose: CameraPose,
  aspect: number,
  [near, far]: Range,
): Float64Array {
  const half = halfHeightAtFocus(pose);
  if (pose.parallel) mat4.ortho(out, -half * aspect, half * aspect, -half, half, near, far);
  else mat4.perspective(out, pose.viewAngle * RADIANS_PER_DEGREE, aspect, near, far);
  return out;
}

/**
 * The near and far distances that just hold the bounds. Once the camera is at or inside them,
 * the near plane stops at a small fraction of the focal distance, to keep depths apart. A parallel
 * projection also shows what lies behind the camera.
 */
export function clippingRange(pose: CameraPose, bounds: Bounds): Range {
  const { back, distance } = basisOf(pose);
  let nearest = 0;
  let farthest = 0;
  for (let axis = 0; axis < 3; axis++) {
    const low = (pose.position[axis] - bounds[2 * axis]) * back[axis];
    const high = (pose.position[axis] - bounds[2 * axis + 1]) * back[axis];
    nearest += Math.min(low, high);
    farthest += Math.max(low, high);
  }
  if (pose.parallel && !isEmptyBounds(bounds)) {
    // Wide lines are lifted towards the eye by a few pixels, so a flat scene needs room too.
    const margin = CLIPPING_MARGIN * (farthest - nearest) + halfHeightAtFocus(pose);
    return [nearest - margin, farthest + margin];
  }
  if (isEmptyBounds(bounds) || !(farthest > 0)) return [distance / 100, distance * 100];
  const far = farthest * (1 + CLIPPING_MARGIN);
  const leastNear = Math.max(Math.min(far / 1000, distance / 100), far / 1e6);
  return [Math.max(nearest * (1 - CLIPPING_MARGIN), leastNear), far];
}

/** Looks at the middle of the bounds from the same direction, from where all of them show. */
export function fitPose(pose: CameraPose, bounds: Bounds, aspect: number): CameraPose {
  if (isEmptyBounds(bounds)) return { ...pose };
  const { up, back } = basisOf(pose);
  const radius = (diagonalOfBounds(bounds) || 1) / 2;
  const narrowing = aspect > 0 && aspect < 1 ? aspect : 1;
  const distance = radius / Math.sin(Math.atan(halfHeightAtUnitDistance(pose) * narrowing));
  const focalPoint = centerOfBounds(bounds);
  return {
    ...pose,
    position: moved(focalPoint, back, distance),
    focalPoint,
    viewUp: sideways(pose.viewUp, back) ? pose.viewUp : up,
    ...(pose.parallel && { parallelScale: radius / narrowing }),
  };
}

/** How much of the picture's width or height a tight fit fills. */
const TIGHT_FILL = 0.94;

/** Comes closer from a fitted pose, until the bounds' corners nearly reach the picture's border. */
export function tightenPose(pose: CameraPose, bounds: Bounds, aspect: number): CameraPose {
  if (isEmptyBounds(bounds)) return pose;
  const corners = cornersInPicture(pose, bounds);
  const reach = ([x, y]: Vec3): number => Math.max(Math.abs(x) / aspect, Math.abs(y));
  if (!corners.some((corner) => reach(corner) > 0)) return pose;
  const factor = Math.max(...corners.map((corner) => corner[2] + reach(corner) / TIGHT_FILL));
  return dollyPose(pose, 1 / factor);
}

/**
 * Each corner's offset from the focal point: right and up in halves of the picture's height, and
 * towards a perspective camera as a fraction of its distance.
 */
function cornersInPicture(pose: CameraPose, bounds: Bounds): Vec3[] {
  const { right, up, back, distance } = basisOf(pose);
  const half = halfHeightAtFocus(pose);
  return Array.from({ length: 8 }, (_, corner) => {
    const at = (axis: number): number => bounds[2 * axis + ((corner >> axis) & 1)];
    const offset = moved([at(0), at(1), at(2)], pose.focalPoint, -1);
    const nearer = pose.parallel ? 0 : vec3.dot(offset, back) / distance;
    return [vec3.dot(offset, right) / half, vec3.dot(offset, up) / half, nearer];
  });
}

/**
 * Backs away until the bounds are clear of the picture's bottom right corner.
 * @param corner Its left and its top, in halves of the picture's height from the middle.
 */
export function clearCorner(pose: CameraPose, bounds: Bounds, [left, top]: Range): CameraPose {
  if (isEmptyBounds(bounds)) return pose;
  let [toClearLeft, toClearTop] = [left > 0 ? 1 : Infinity, 1];
  for (const [x, y, nearer] of cornersInPicture(pose, bounds)) {
    toClearLeft = Math.max(toClearLeft, nearer + x / left);
    toClearTop = Math.max(toClearTop, nearer + y / top);
  }
  const factor = Math.min(toClearLeft, toClearTop);
  return factor > 1 ? dollyPose(pose, 1 / factor) : pose;
}

/** Moves the camera to its right, about the view-up through the focal point. */
export function azimuthPose(pose: CameraPose, degrees: number): CameraPose {
  const { back, distance } = basisOf(pose);
  const axis = divided(pose.viewUp, Math.hypot(...pose.viewUp));
  return { ...pose, position: moved(pose.focalPoint, rotated(back, axis, degrees), distance) };
}

/** Moves the camera up around its focal point. The view-up stays, unless it reaches a pole. */
export function elevationPose(pose: CameraPose, degrees: number): CameraPose {
  const moved = orbitPose(pose, 0, degrees);
  const isUpright = vec3.dot(moved.viewUp, pose.viewUp) > 1e-6 * Math.hypot(...pose.viewUp);
  return isUpright ? { ...moved, viewUp: pose.viewUp } : moved;
}

/**
 * Moves the camera around its focal point like a trackball: to its right by the azimuth, then up
 * by the elevation. The view-up goes along, so the poles are like any other place.
 */
export function orbitPose(
  pose: CameraPose,
  azimuthDegrees: number,
  elevationDegrees: number,
): CameraPose {
  const { right, up, back, distance } = basisOf(pose);
  const orbit = (vector: Vec3): Vec3 =>
    rotated(rotated(vector, right, -elevationDegrees), up, azimuthDegrees);
  return { ...pose, position: moved(pose.focalPoint, orbit(back), distance), viewUp: orbit(up) };
}

/** Turns the camera about its line of sight, so that the scene turns anticlockwise. */
export function rollPose(pose: CameraPose, degrees: number): CameraPose {
  const { up, back } = basisOf(pose);
  return { ...pose, viewUp: rotated(up, back, -degrees) };
}

/** Divides the distance to the focal point, and a parallel scale, by `factor`. Neither reaches 0. */
export function dollyPose(pose: CameraPose, factor: number): CameraPose {
  const { back, distance } = basisOf(pose);
  const wanted = distance / factor;
  // Any nearer, and rounding the position would lose the direction of view.
  const least = Math.max(Math.hypot(...pose.focalPoint) * 1e-12, 1e-100);
  if (!(wanted > 0 && wanted < 1e100) || (factor > 1 && wanted < least)) return { ...pose };
  const scale = pose.parallel && { parallelScale: halfHeightAtFocus(pose) / factor };
  return { ...pose, position: moved(pose.focalPoint, back, wanted), ...scale };
}

/**
 * Slides the camera and its focal point to the right by `dx` and up by `dy`, so that the scene
 * moves the other way. Both are fractions of the picture's height at the focal point.
 */
export function panPose(pose: CameraPose, dx: number, dy: number): CameraPose {
  const { right, up } = basisOf(pose);
  const height = 2 * halfHeightAtFocus(pose);
  const slide = (point: Vec3): Vec3 => moved(moved(point, right, dx * height), up, dy * height);
  return { ...pose, position: slide(pose.position), focalPoint: slide(pose.focalPoint) };
}

/** Half the height of what the picture shows at the focal point's depth, in world units. */
export function halfHeightAtFocus(pose: CameraPose): number {
  if (pose.parallel && pose.parallelScale) return pose.parallelScale;
  return basisOf(pose).distance * halfHeightAtUnitDistance(pose);
}

function halfHeightAtUnitDistance(pose: CameraPose): number {
  return Math.tan((pose.viewAngle * RADIANS_PER_DEGREE) / 2);
}

/** A pose that does not fix some axis gets an arbitrary one, in place of NaN. */
function basisOf({ position, focalPoint, viewUp }: CameraPose): Basis {
  const offset = moved(position, focalPoint, -1);
  const distance = Math.hypot(...offset);
  const back: Vec3 = distance > 0 ? divided(offset, distance) : [0, 0, 1];
  const right = sideways(viewUp, back) ?? sideways([0, 1, 0], back) ?? [1, 0, 0];
  return { right, up: cross(back, right), back, distance: distance || 1 };
}

/** The unit vector to the right of a view, or none if `up` lies along the line of sight. */
function sideways(up: Vec3, back: Vec3): Vec3 | undefined {
  const right = cross(up, back);
  const length = Math.hypot(...right);
  return length > 1e-9 * Math.hypot(...up) ? divided(right, length) : undefined;
}

/** gl-matrix's own constructors make Float32 arrays. */
function zero(): [number, number, number] {
  return [0, 0, 0];
}

function divided([x, y, z]: Vec3, divisor: number): Vec3 {
  return [x / divisor, y / divisor, z / divisor];
}

function cross(a: Vec3, b: Vec3): Vec3 {
  const out = zero();
  vec3.cross(out, a, b);
  return out;
}

function moved(point: Vec3, direction: Vec3, amount: number): Vec3 {
  const out = zero();
  vec3.scaleAndAdd(out, point, direction, amount);
  return out;
}

function rotated(vector: Vec3, axis: Vec3, degrees: number): Vec3 {
  const rotation = quat.setAxisAngle([0, 0, 0, 1], axis, degrees * RADIANS_PER_DEGREE);
  const out = zero();
  vec3.transformQuat(out, vector, rotation);
  return out;
}
