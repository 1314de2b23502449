import { Framing } from '../components/view.ts';
import { markChanged, readNumbers, type World, writeNumbers } from '../components/world.ts';
import {
  type Bounds,
  diagonalOfBounds,
  EMPTY_BOUNDS,
  unionOfBounds,
  type Vec3,
} from '../src/data/bounds.ts';
import {
  type CameraPose,
  clearCorner,
  clippingRange,
  fitPose,
  projectionMatrix,
  tightenPose,
  viewMatrix,
} from '../src/gpu/camera.ts';
import { legendCorner } from '../src/gpu/draw-legends.ts';
import { wantsLegend } from './resolve-colors.ts';
import { surveyActors } from './survey-actors.ts';
import type { System } from './system.ts';
import { listActors } from './update-transforms.ts';
import { listViews, rectangleOf, type ViewFrame } from './views.ts';

/** Frames new actors until the user takes the camera, and derives each view's matrices. */
export const updateCamera: System = {
  name: 'camera',
  reads: ['Camera', 'View', 'Screen', 'Shown', 'WorldBounds', 'Visibility'],
  writes: ['Camera', 'CameraMatrices', 'Framed'],
  run({ world }): void {
    const { Camera, CameraMatrices, View } = world.components;
    const views = listViews(world);
    const surveys = views.map(({ bit }) => surveyActors(world, bit));
    for (const [i, view] of views.entries()) {
      const camera = View.camera[view.entity];
      const framing = Camera.framing[camera];
      if (framing === Framing.Manual || !surveys[i].anyNew || !framesActors(world, view)) continue;
      const pose = readPose(world, camera);
      const aimed =
        framing === Framing.DistanceAndDirection ? aimAt(pose, boundsFor(world, camera)) : pose;
      fitCamera(world, camera, aimed);
    }
    if (surveys.some(({ anyNew }) => anyNew)) markFramed(world);
    for (const [i, { entity, rectangle, view, projection }] of views.entries()) {
      const pose = readPose(world, View.camera[entity]);
      viewMatrix(view, pose);
      projectionMatrix(
        projection,
        pose,
        rectangle[2] / rectangle[3],
        clippingRange(pose, surveys[i].bounds),
      );
      markChanged(world, CameraMatrices, entity);
    }
  },
};

/** A layer that borrows a camera only looks on. */
function framesActors({ components: { View } }: World, { entity, layer }: ViewFrame): boolean {
  return layer === 0 || View.camera[entity] === entity;
}

/** The box around what a camera has to show. */
export function boundsFor(world: World, camera: number): Bounds {
  return listViews(world)
    .filter(
      (view) => world.components.View.camera[view.entity] === camera && framesActors(world, view),
    )
    .map(({ bit }) => surveyActors(world, bit).bounds)
    .reduce(unionOfBounds, EMPTY_BOUNDS);
}

/** Looks in a pose's direction from where every actor shows, clear of the scalar bars. */
export function fitCamera(world: World, camera: number, pose: CameraPose): void {
  const { Legends, Shown, View, Visibility } = world.components;
  const bounds = boundsFor(world, camera);
  const [, , width, height] = rectangleOf(world, camera);
  let fitted = fitPose(pose, bounds, width / height);
  if (world.components.Camera.tight[camera]) fitted = tightenPose(fitted, bounds, width / height);
  const hasLegend = listActors(world).some(
    (actor) =>
      Visibility.visible[actor] &&
      Shown.views[actor] & View.bit[camera] &&
      wantsLegend(world, actor),
  );
  const corner = hasLegend && legendCorner(Legends.list[camera]?.length || 1, width, height);
  writePose(world, camera, corner ? clearCorner(fitted, bounds, corner) : fitted);
}

export function readPose({ components: { Camera } }: World, camera: number): CameraPose {
  return {
    position: readNumbers<Vec3>(Camera.position, camera, 3),
    focalPoint: readNumbers<Vec3>(Camera.focalPoint, camera, 3),
    viewUp: readNumbers<Vec3>(Camera.viewUp, camera, 3),
    viewAngle: Camera.viewAngle[camera],
    parallel: Camera.parallel[camera] === 1,
    parallelScale: Camera.parallelScale[camera],
  };
}

export function writePose(world: World, camera: number, pose: CameraPose): void {
  const { Camera } = world.components;
  writeNumbers(world, Camera, Camera.position, camera, pose.position);
  writeNumbers(world, Camera, Camera.focalPoint, camera, pose.focalPoint);
  writeNumbers(world, Camera, Camera.viewUp, camera, pose.viewUp);
  writeNumbers(world, Camera, Camera.viewAngle, camera, [pose.viewAngle]);
  writeNumbers(world, Camera, Camera.parallel, camera, [pose.parallel ? 1 : 0]);
  writeNumbers(world, Camera, Camera.parallelScale, camera, [pose.parallelScale ?? 1]);
}

export function markFramed(world: World): void {
  const { Framed, Visibility, WorldBounds } = world.components;
  const { box } = WorldBounds;
  const actors = listActors(world);
  for (let i = 0; i < actors.length; i++) {
    const actor = actors[i];
    const isShown = Visibility.visible[actor] && box[6 * actor] <= box[6 * actor + 1];
    if (!isShown || Framed.framed[actor]) continue;
    Framed.framed[actor] = 1;
    markChanged(world, Framed, actor);
  }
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
