import { createEntity, markChanged } from '../components/world.ts';
import { toCellwrightError } from '../src/errors.ts';
import { createRenderer } from '../src/gpu/renderer.ts';
import { Camera } from './camera.ts';
import { followSize } from './follow-size.ts';
import { RefiningScene } from './scene/refining.ts';
import {
  checkSceneOptions,
  type SceneOptions,
  toViewColumns,
  type ViewOptions,
} from './scene-options.ts';
import { attachTrackball } from './trackball.ts';
import { writeColumns } from './write-columns.ts';

/** A world of pipeline nodes and actors, with the systems that compute and draw it. */
export class Scene extends RefiningScene {
  readonly camera: Camera;
  readonly #view: number;

  /** @internal */
  constructor(options: SceneOptions) {
    const checked = checkSceneOptions(options);
    super(checked);
    const { canvas, controls = true, background, size, pixelRatio } = checked;
    const view = { background, size, pixelRatio };
    const { world } = this;
    const { Camera: poses, CameraMatrices, View } = world.components;
    this.camera = new Camera(world, this.schedule, createEntity(world, poses, CameraMatrices));
    this.#view = createEntity(world, View);
    View.camera[this.#view] = this.camera.entity;
    this.set(view);
    if (canvas) this.#attach(canvas, controls, view);
  }

  /** Changes the background or the size. */
  set(options: ViewOptions): this {
    writeColumns(this.world, this.world.components.View, this.#view, toViewColumns(options));
    return this;
  }

  /** @internal */
  redraw(): void {
    markChanged(this.world, this.world.components.View, this.#view);
  }

  #attach(canvas: HTMLCanvasElement | OffscreenCanvas, controls: boolean, view: ViewOptions): void {
    const { size, pixelRatio } = view;
    if ('style' in canvas) {
      if (controls) this.cleanups.push(attachTrackball(canvas, this.camera));
      if (!size) {
        const stop = followSize(canvas, (now) =>
          this.set({ size: now.size, pixelRatio: pixelRatio ?? now.pixelRatio }),
        );
        this.cleanups.push(stop);
      }
    } else if (!size) {
      this.set({ size: [canvas.width, canvas.height] });
    }
    try {
      this.context.renderer = createRenderer(canvas, () => this.redraw());
    } catch (thrown) {
      // Later, so that the caller has had the chance to listen.
      const { report } = this.context;
      queueMicrotask(() => report.error(toCellwrightError(thrown)));
    }
  }
}

/** Makes a scene that draws into `canvas`, or that runs without a GPU if there is none. */
export function createScene(options: SceneOptions = {}): Scene {
  return new Scene(options);
}
