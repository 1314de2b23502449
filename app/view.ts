import { query } from 'bitecs';
import { vec3 } from 'gl-matrix';
import {
  createEntity,
  destroyEntity,
  readNumbers,
  type World,
  writeNumbers,
} from '../components/world.ts';
import type { Vec3 } from '../src/data/bounds.ts';
import { CellwrightError } from '../src/errors.ts';
import { halfHeightAtFocus, viewMatrix } from '../src/gpu/camera.ts';
import { type Color, toRgb } from '../src/gpu/color.ts';
import type { Viewport } from '../src/gpu/frame.ts';
import {
  checkOptions,
  isNumbers,
  type Kind,
  type OptionKinds,
  wholeNumber,
} from '../src/options.ts';
import type { Schedule } from '../systems/schedule.ts';
import { readPose, writePose } from '../systems/update-camera.ts';
import { rectangleOf } from '../systems/views.ts';
import { Camera } from './camera.ts';
import { Handle, type SceneContext } from './handle.ts';
import { COLOR, FRACTION } from './property.ts';
import { writeColumns } from './write-columns.ts';

export interface ViewOptions {
  /** Left, bottom, right and top, as fractions of the picture. Default: `[0, 0, 1, 1]`. */
  viewport?: Viewport;
  /** Above 0, it has no background, and is drawn over lower layers whatever the depths. Default: 0. */
  layer?: number;
  /** Another view's camera, to link the two. Default: its own. */
  camera?: Camera;
  /** Default: the scene's. */
  background?: Color;
}

export const VIEW_KINDS: OptionKinds<ViewOptions> = {
  viewport: {
    kind: {
      expected: 'left, bottom, right and top, rising from 0 to 1',
      accepts: (value) =>
        isNumbers(value) &&
        value.length === 4 &&
        value.every(FRACTION.accepts) &&
        value[0] < value[2] &&
        value[1] < value[3],
    },
  },
  layer: { kind: wholeNumber(0) },
  camera: { kind: { expected: "a view's camera", accepts: (value) => value instanceof Camera } },
  background: { kind: COLOR },
};

const MAIN_BIT = 1;
const MOST_VIEWS = 31;

/** A part of the picture, with its own actors and a camera. */
export class View extends Handle {
  readonly #ownCamera: Camera;

  /** @internal */
  constructor(context: SceneContext, schedule: Schedule, options: ViewOptions) {
    const { world } = context;
    const values = toViewColumns(world, options);
    const { Camera: poses, CameraMatrices, Legends, View: views } = world.components;
    const taken = Array.from(query(world, [views])).reduce(
      (mask, view) => mask | views.bit[view],
      0,
    );
    const bit = ~taken & (taken + 1);
    if (bit < 0) {
      throw new CellwrightError(
        'too-large',
        `A scene has at most ${MOST_VIEWS} views; dispose of one`,
      );
    }
    super(context, createEntity(world, views, poses, CameraMatrices, Legends));
    this.#ownCamera = new Camera(world, schedule, this.entity);
    writeColumns(world, views, this.entity, {
      ...values,
      bit,
      camera: values.camera ?? this.entity,
    });
  }

  get camera(): Camera {
    const { world, handles } = this.context;
    return (handles.get(world.components.View.camera[this.entity]) as View).#ownCamera;
  }

  get viewport(): Viewport {
    return readNumbers(this.context.world.components.View.viewport, this.entity, 4);
  }

  /**
   * Where a point of the world shows, in CSS pixels from the picture's top left as `scene.pick`
   * takes them. It may lie outside the view. None if it is behind a perspective camera.
   */
  project(point: Vec3): [x: number, y: number] | undefined {
    checkOptions('project', { point: { kind: 'point' } }, { point: point ?? null });
    const [left, top, width, height] = rectangleOf(this.context.world, this.entity);
    const { pose } = this.camera;
    const toEye = viewMatrix(new Float64Array(16), pose);
    const [x, y, z] = vec3.transformMat4([0, 0, 0], point, toEye);
    const scale = pose.parallel ? 1 : -z / vec3.distance(pose.position, pose.focalPoint);
    if (!(scale > 0)) return undefined;
    const pixelsPerUnit = height / (2 * scale * halfHeightAtFocus(pose));
    return [left + width / 2 + x * pixelsPerUnit, top + height / 2 - y * pixelsPerUnit];
  }

  /** Changes some options. `undefined` restores an option's default. */
  set(options: ViewOptions): this {
    const { world } = this.context;
    const values = toViewColumns(world, options);
    if ('camera' in values && !values.camera) this.#unlink();
    const camera = values.camera ?? world.components.View.camera[this.entity];
    writeColumns(world, world.components.View, this.entity, { ...values, camera });
    return this;
  }

  /** Removes it. Its actors stay in the scene, and in their other views. `scene.view` stays. */
  dispose(): void {
    if (this.disposed) return;
    const { world, handles } = this.context;
    const { Light, Shown, View: views } = world.components;
    const bit = views.bit[this.entity];
    if (bit === MAIN_BIT) return;
    for (const view of query(world, [views])) {
      if (views.camera[view] === this.entity) (handles.get(view) as View).#unlink();
    }
    // The next view will have this bit.
    for (const store of [Shown, Light]) {
      for (const entity of query(world, [store])) {
        if (store.views[entity] < 2 ** 31)
          writeNumbers(world, store, store.views, entity, [store.views[entity] & ~bit]);
      }
    }
    destroyEntity(world, this.entity);
    handles.delete(this.entity);
  }

  /** Goes on with its own camera, from where the other one stood. */
  #unlink(): void {
    const { world } = this.context;
    const { Camera: poses, View: views } = world.components;
    const leader = views.camera[this.entity];
    writePose(world, this.entity, readPose(world, leader));
    poses.framing[this.entity] = poses.framing[leader];
    writeColumns(world, views, this.entity, { camera: this.entity });
  }
}

function toViewColumns(world: World, options: ViewOptions): { camera?: number } {
  const values = checkOptions('a view', VIEW_KINDS, options);
  const { camera, background } = values;
  if (camera && !camera.belongsTo(world)) throw foreignError();
  if (background !== undefined) values.background = toRgb(background);
  return { ...values, ...(camera && { camera: camera.entity }) } as { camera?: number };
}

export const VIEWS: Kind = {
  expected: 'a view or a list of views',
  accepts: (value) => [value].flat().every((view) => view instanceof View && !view.disposed),
};

/** The bits of some views. */
export function maskOf(views: View | readonly View[], world: World): number {
  return [views]
    .flat()
    .reduce((mask, view) => mask | world.components.View.bit[entityIn(world, view)], 0);
}

/** A handle's entity, which means nothing in any other world. */
export function entityIn(world: World, handle: Handle): number {
  if (handle.context.world !== world) throw foreignError();
  return handle.entity;
}

function foreignError(): CellwrightError {
  return new CellwrightError(
    'bad-option',
    'A view, camera or property works only in the scene that made it',
  );
}
