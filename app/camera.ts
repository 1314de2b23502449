import { Framing } from '../components/view.ts';
import type { World } from '../components/world.ts';
import { isEmptyBounds, type Vec3 } from '../src/data/bounds.ts';
import { CellwrightError } from '../src/errors.ts';
import { type CameraPose, fitPose } from '../src/gpu/camera.ts';
import {
  checkOptions,
  type Direction,
  numberThat,
  type OptionKinds,
  toUnitVector,
} from '../src/options.ts';
import type { Schedule } from '../systems/schedule.ts';
import { aspectOf, readPose, surveyActors, writePose } from '../systems/update-camera.ts';
import { updateTransforms } from '../systems/update-transforms.ts';

export interface CameraOptions {
  position?: Vec3;
  focalPoint?: Vec3;
  viewUp?: Direction;
  /** The vertical field of view, in degrees. Default: 30. */
  viewAngle?: number;
}

const KINDS: OptionKinds<CameraOptions> = {
  position: { kind: 'point' },
  focalPoint: { kind: 'point' },
  viewUp: { kind: 'direction' },
  viewAngle: { kind: numberThat('between 0 and 180', (angle) => angle > 0 && angle < 180) },
};

export interface FitOptions {
  /** From the data towards the camera. Default: as the camera is now. */
  from?: Direction;
  /** Default: z, or y when looking along z; without `from`, as the camera is now. */
  viewUp?: Direction;
}

const FIT_KINDS: OptionKinds<FitOptions> = {
  from: { kind: 'direction' },
  viewUp: { kind: 'direction' },
};

/** The scene's camera. It frames each new actor, until its position or focal point is set. */
export class Camera {
  /** The entity's id: its row in `scene.world.components`. */
  readonly entity: number;
  readonly #world: World;
  readonly #schedule: Schedule;

  /** @internal */
  constructor(world: World, schedule: Schedule, entity: number) {
    this.entity = entity;
    this.#world = world;
    this.#schedule = schedule;
  }

  /** The position, focal point, view-up and view angle together, in the form that `set` takes. */
  get pose(): CameraPose {
    return readPose(this.#world, this.entity);
  }

  get position(): Vec3 {
    return this.pose.position;
  }

  get focalPoint(): Vec3 {
    return this.pose.focalPoint;
  }

  get viewUp(): Vec3 {
    return this.pose.viewUp;
  }

  get viewAngle(): number {
    return this.pose.viewAngle;
  }

  set(options: CameraOptions): this {
    const { position, focalPoint, viewUp, viewAngle } = checkOptions('the camera', KINDS, options);
    const current = this.pose;
    const pose: CameraPose = {
      position: position ?? current.position,
      focalPoint: focalPoint ?? current.focalPoint,
      viewUp: typeof viewUp === 'string' ? toUnitVector(viewUp) : (viewUp ?? current.viewUp),
      viewAngle: viewAngle ?? current.viewAngle,
    };
    if (pose.position.every((coordinate, axis) => coordinate === pose.focalPoint[axis])) {
      throw new CellwrightError('bad-option', "The camera's position and focal point must differ");
    }
    const { framing } = this.#world.components.Camera;
    if (position || focalPoint) framing[this.entity] = Framing.Manual;
    else if (viewUp) framing[this.entity] = Math.min(framing[this.entity], Framing.Distance);
    writePose(this.#world, this.entity, pose);
    return this;
  }

  /** Moves the camera to where every visible actor shows, and lets it frame new actors again. */
  fit(options: FitOptions = {}): this {
    const { from, viewUp } = checkOptions('fit', FIT_KINDS, options);
    const world = this.#world;
    const pose = this.pose;
    if (from) {
      pose.position = toUnitVector(from);
      pose.focalPoint = [0, 0, 0];
      pose.viewUp = Math.abs(pose.position[2]) === 1 ? [0, 1, 0] : [0, 0, 1];
    }
    if (viewUp) pose.viewUp = toUnitVector(viewUp);
    this.#schedule.run([updateTransforms]);
    const { bounds } = surveyActors(world);
    const keepsDirection = !isEmptyBounds(bounds) || from || viewUp;
    const { Camera: poses } = world.components;
    poses.framing[this.entity] = keepsDirection ? Framing.Distance : Framing.DistanceAndDirection;
    writePose(world, this.entity, fitPose(pose, bounds, aspectOf(world)));
    return this;
  }
}
