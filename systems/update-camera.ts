import { query } from 'bitecs';
import { Framing } from '../components/view.ts';
import { markChanged, readNumbers, type World, writeNumbers } from '../components/world.ts';
import { type Bounds, diagonalOfBounds, EMPTY_BOUNDS, type Vec3 } from '../src/data/bounds.ts';
import {
  type CameraPose,
  clippingRange,
  fitPose,
  projectionMatrix,
  viewMatrix,
} from '../src/gpu/camera.ts';
import type { System } from './system.ts';

/** Frames new actors until the user takes the camera, and derives its matrices. */
export const updateCamera: System = {
  name: 'camera',
  reads: ['Camera', 'View', 'WorldBounds', 'Visibility'],
  writes: ['Camera', 'CameraMatrices', 'Framed'],
  run({ world }): void {
    const { Camera, CameraMatrices, View } = world.components;
    const camera = View.camera[viewOf(world)];
    const aspect = aspectOf(world);
    const { bounds, anyNew } = surveyActors(world);
    const framing = Camera.framing[camera];
    if (framing !== Framing.Manual && anyNew) {
      const current = readPose(world, camera);
      const aimed = framing === Framing.DistanceAndDirection ? aimAt(current, bounds) : current;
      writePose(world, camera, fitPose(aimed, bounds, aspect));
    }
    const pose = readPose(world, camera);
    const row = (column: Float64Array): Float64Array =>
      column.subarray(16 * camera, 16 * camera + 16);
    viewMatrix(row(CameraMatrices.view), pose);
    projectionMatrix(row(CameraMatrices.projection), pose, aspect, clippingRange(pose, bounds));
    markChanged(world, CameraMatrices, camera);
  },
};

export function viewOf(world: World): number {
  return query(world, [world.components.View])[0];
}

export function aspectOf(world: World): number {
  const { size } = world.components.View;
  const view = viewOf(world);
  return size[2 * view] / size[2 * view + 1];
}

export function readPose({ components: { Camera } }: World, camera: number): CameraPose {
  return {
    position: readNumbers<Vec3>(Camera.position, camera, 3),
    focalPoint: readNumbers<Vec3>(Camera.focalPoint, camera, 3),
    viewUp: readNumbers<Vec3>(Camera.viewUp, camera, 3),
    viewAngle: Camera.viewAngle[camera],
  };
}

export function writePose(world: World, camera: number, pose: CameraPose): void {
  const { Camera } = world.components;
  writeNumbers(world, Camera, Camera.position, camera, pose.position);
  writeNumbers(world, Camera, Camera.focalPoint, camera, pose.focalPoint);
  writeNumbers(world, Camera, Camera.viewUp, camera, pose.viewUp);
  writeNumbers(world, Camera, Camera.viewAngle, camera, [pose.viewAngle]);
}

/** The box around the visible actors, and whether any is there for the first time. */
export function surveyActors(world: World): { bounds: Bounds; anyNew: boolean } {
  const { Framed, Visibility, WorldBounds } = world.components;
  const { box } = WorldBounds;
  const bounds: [...Bounds] = [...EMPTY_BOUNDS];
  let anyNew = false;
  for (const actor of query(world, [WorldBounds, Visibility])) {
    const at = 6 * actor;
    if (!Visibility.visible[actor] || !(box[at] <= box[at + 1])) continue;
    anyNew ||= Framed.framed[actor] === 0;
    Framed.framed[actor] = 1;
    for (let i = 0; i < 6; i += 2) {
      bounds[i] = Math.min(bounds[i], box[at + i]);
      bounds[i + 1] = Math.max(bounds[i + 1], box[at + i + 1]);
    }
  }
  return { bounds, anyNew };
}

const FLATNESS = 1e-6;

type Aim = readonly [from: Vec3, viewUp: Vec3];

/** For data that is flat along x, y or z. */
const FACE_ON: readonly Aim[] = [
  [
    [1, 0, 0],
    [0, 0, 1],
  ],
  [
    [0, -1, 0],
    [0, 0, 1],
  ],
  [
    [0, 0, 1],
    [0, 1, 0],
  ],
];

/** From the south-west, so that the faces left by clipping along x or y are in sight. */
const OBLIQUE: Aim = [
  [-1, -1.4, 0.9],
  [0, 0, 1],
];

function aimAt(pose: CameraPose, bounds: Bounds): CameraPose {
  const thin = FLATNESS * diagonalOfBounds(bounds);
  const flatAxis = [2, 1, 0].find((axis) => bounds[2 * axis + 1] - bounds[2 * axis] <= thin);
  const [position, viewUp] = flatAxis === undefined ? OBLIQUE : FACE_ON[flatAxis];
  return { ...pose, position, focalPoint: [0, 0, 0], viewUp };
}
