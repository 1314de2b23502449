import { Framing } from '../components/view.ts';
import { type World, watchEntity } from '../components/world.ts';
import { isEmptyBounds, type Vec3 } from '../src/data/bounds.ts';
import { CellwrightError } from '../src/errors.ts';
import {
  azimuthPose,
  type CameraPose,
  dollyPose,
  elevationPose,
  halfHeightAtFocus,
  panPose,
  rollPose,
} from '../src/gpu/camera.ts';
import {
  checkOptions,
  type Direction,
  numberThat,
  type OptionKinds,
  POSITIVE,
  toUnitVector,
} from '../src/options.ts';
import type { Schedule } from '../systems/schedule.ts';
import { boundsFor, fitCamera, markFramed, readPose, writePose } from '../systems/update-camera.ts';
import { updateTransforms } from '../systems/update-transforms.ts';

export interface CameraOptions {
  position?: Vec3;
  focalPoint?: Vec3;
  viewUp?: Direction;
  /** The vertical field of view, in degrees. Default: 30. */
  viewAngle?: number;
  /** Whether the projection is parallel, and not perspective. Default: false. */
  parallel?: boolean;
  /** Half the picture's height in a parallel projection. Default: what keeps the model's size. */
  parallelScale?: number;
}

export const CAMERA_KINDS: OptionKinds<CameraOptions> = {
  position: { kind: 'point' },
  focalPoint: { kind: 'point' },
  viewUp: { kind: 'direction' },
  viewAngle: { kind: numberThat('between 0 and 180', (angle) => angle > 0 && angle < 180) },
  parallel: { kind: 'boolean' },
  parallelScale: { kind: POSITIVE },
};

const MOVE_KINDS = {
  degrees: { kind: 'number' },
  factor: { kind: POSITIVE },
  right: { kind: 'number' },
  up: { kind: 'number' },
} as const;

/** From the data towards the camera, with z up. */
const STANDARD_VIEWS = {
  front: '-y',
  back: 'y',
  left: '-x',
  right: 'x',
  top: 'z',
  bottom: '-z',
  isometric: [1, 1, 1],
} as const satisfies Record<string, Direction>;

export type StandardView = keyof typeof STANDARD_VIEWS;

export interface FitOptions {
  /** From the data towards the camera. Default: as the camera is now. */
  from?: Direction | StandardView;
  /** Default: z, or y when looking along z; without `from`, as the camera is now. */
  viewUp?: Direction;
  /** Fills the picture from this direction, leaving no room for the model to turn. Default: false. */
  tight?: boolean;
}

const FIT_KINDS: OptionKinds<FitOptions> = {
  from: { kind: 'direction' },
  viewUp: { kind: 'direction' },
  tight: { kind: 'boolean' },
};

/** A view's camera. It frames each new actor, until its position or focal point is set. */
export class Camera {
  /** The entity's id: its row in `scene.world.components`. */
  readonly entity: number;
  readonly #owner: World;
  readonly #isAlive: () => boolean;
  readonly #schedule: Schedule;

  /** @internal */
  constructor(world: World, schedule: Schedule, entity: number) {
    this.entity = entity;
    this.#owner = world;
    this.#isAlive = watchEntity(world, entity);
    this.#schedule = schedule;
  }

  get #world(): World {
    if (this.#isAlive()) return this.#owner;
    throw new CellwrightError('disposed', "This camera's view has been disposed");
  }

  /** @internal */
  belongsTo(world: World): boolean {
    return this.#world === world;
  }

  /** Everything about it together, in the form that `set` takes. */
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
    const { position, focalPoint, viewUp, viewAngle, parallel, parallelScale } = checkOptions(
      'the camera',
      CAMERA_KINDS,
      options,
    );
    const current = this.pose;
    const pose: CameraPose = {
      position: position ?? current.position,
      focalPoint: focalPoint ?? current.focalPoint,
      viewUp: typeof viewUp === 'string' ? toUnitVector(viewUp) : (viewUp ?? current.viewUp),
      viewAngle: viewAngle ?? current.viewAngle,
      parallel: parallel ?? current.parallel,
    };
    const isSwitching = parallel && !current.parallel;
    pose.parallelScale =
      parallelScale ?? (isSwitching ? halfHeightAtFocus(pose) : current.parallelScale);
    if (pose.position.every((coordinate, axis) => coordinate === pose.focalPoint[axis])) {
      throw new CellwrightError('bad-option', "The camera's position and focal point must differ");
    }
    const { framing } = this.#world.components.Camera;
    if (position || focalPoint || parallelScale) framing[this.entity] = Framing.Manual;
    else if (viewUp) framing[this.entity] = Math.min(framing[this.entity], Framing.Distance);
    writePose(this.#world, this.entity, pose);
    return this;
  }

  /** Moves it to its right, about the view-up through the focal point. */
  azimuth(degrees: number): this {
    return this.#move({ degrees }, () => azimuthPose(this.pose, degrees));
  }

  /** Moves it up, around the focal point. */
  elevation(degrees: number): this {
    return this.#move({ degrees }, () => elevationPose(this.pose, degrees));
  }

  /** Turns it about its line of sight, so that the scene turns anticlockwise. */
  roll(degrees: number): this {
    return this.#move({ degrees }, () => rollPose(this.pose, degrees));
  }

  /** Divides its distance to the focal point, and its parallel scale, by a factor. */
  dolly(factor: number): this {
    return this.#move({ factor }, () => dollyPose(this.pose, factor));
  }

  /** Slides it and its focal point, by fractions of the picture's height. */
  pan(right: number, up: number): this {
    return this.#move({ right, up }, () => panPose(this.pose, right, up));
  }

  #move(amounts: Record<string, number>, moved: () => CameraPose): this {
    const given = Object.entries(amounts).map(([name, amount]) => [name, amount ?? null]);
    checkOptions("a camera's move", MOVE_KINDS, Object.fromEntries(given));
    return this.set(moved());
  }

  /** Moves the camera to where every visible actor shows, and lets it frame new actors again. */
  fit(options: FitOptions = {}): this {
    const isNamed = Object.hasOwn(STANDARD_VIEWS, String(options?.from));
    const given = isNamed
      ? { ...options, from: STANDARD_VIEWS[options.from as StandardView] }
      : options;
    const { from, viewUp, tight } = checkOptions('fit', FIT_KINDS, given);
    const world = this.#world;
    const pose = this.pose;
    if (from) {
      pose.position = toUnitVector(from as Direction);
      pose.focalPoint = [0, 0, 0];
      pose.viewUp = Math.abs(pose.position[2]) === 1 ? [0, 1, 0] : [0, 0, 1];
    }
    if (viewUp) pose.viewUp = toUnitVector(viewUp);
    this.#schedule.run([updateTransforms]);
    const bounds = boundsFor(world, this.entity);
    markFramed(world);
    const keepsDirection = !isEmptyBounds(bounds) || from || viewUp;
    const { Camera: poses } = world.components;
    poses.tight[this.entity] = tight ? 1 : 0;
    poses.framing[this.entity] = keepsDirection ? Framing.Distance : Framing.DistanceAndDirection;
    fitCamera(world, this.entity, pose);
    return this;
  }
}
