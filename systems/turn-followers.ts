import { query } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import type { CameraPose } from '../src/gpu/camera.ts';
import type { System } from './system.ts';
import {
  Goal,
  outerMatrix,
  place,
  premultiply,
  type TransformArgs,
  transformBox,
} from './transform-kernel.ts';
import { readPose } from './update-camera.ts';
import { transformArgs } from './update-transforms.ts';
import { listViews } from './views.ts';

/** Turns each follower to the camera of the first view that shows it. */
export const turnFollowers: System = {
  name: 'transform',
  reads: ['Camera', 'WorldMatrix', 'Shown'],
  writes: ['WorldMatrix', 'WorldBounds'],
  run({ world }, { since }): void {
    const { Follower, Shown, View, WorldBounds, WorldMatrix } = world.components;
    const followers = query(world, [Follower]);
    if (followers.length === 0) return;
    const args = transformArgs(world, since);
    const views = listViews(world).map(({ entity, bit }) => ({
      bit,
      pose: readPose(world, View.camera[entity]),
    }));
    for (const actor of followers) {
      let view = 0;
      while (view < views.length - 1 && !(views[view].bit & Shown.views[actor])) view++;
      face(args, actor, views[view].pose);
      transformBox(args, actor);
    }
    WorldMatrix.lastChanged = WorldBounds.lastChanged = args.now;
  },
};

const [outer, inverse, turn] = Array.from({ length: 3 }, () => new Float64Array(16));
const [right, up, back] = [0, 4, 8].map((at) => turn.subarray(at, at + 3));
const one = new Uint32Array(1);
const [eye, focus, anchor] = Array.from({ length: 3 }, () => new Float64Array(3));

/**
 * As vtkFollower, but with the camera taken into the frame of the user matrix and the assemblies,
 * so that it faces the camera however those are turned.
 */
function face(args: TransformArgs, actor: number, pose: CameraPose): void {
  const { matrices, origin, position } = args;
  if (!mat4.invert(inverse, outerMatrix(outer, args, actor))) return;
  vec3.transformMat4(eye, pose.position, inverse);
  vec3.transformMat4(focus, pose.focalPoint, inverse);
  vec3.transformMat4(up, vec3.add(up, pose.position, pose.viewUp), inverse);
  vec3.cross(right, vec3.subtract(back, focus, eye), vec3.subtract(up, up, eye));

  vec3.set(anchor, position[3 * actor], position[3 * actor + 1], position[3 * actor + 2]);
  const isFacedAhead = pose.parallel || vec3.exactEquals(eye, anchor);
  vec3.normalize(back, vec3.subtract(back, eye, isFacedAhead ? focus : anchor));
  vec3.normalize(up, vec3.cross(up, back, right));
  vec3.cross(right, up, back);

  one[0] = actor;
  place(args, one, 0, 1, Goal.OwnMatrix);
  for (let axis = 0; axis < 3; axis++) {
    turn[12 + axis] = anchor[axis] + origin[3 * actor + axis];
    matrices[16 * actor + 12 + axis] -= turn[12 + axis];
  }
  premultiply(turn, 0, matrices, 16 * actor);
  premultiply(outer, 0, matrices, 16 * actor);
  args.matrixChanged[actor] = args.turnedTicks[actor] = args.turnedTicks[0] = args.now;
}
