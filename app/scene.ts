import { createEntity, markChanged, readNumbers } from '../components/world.ts';
import { CellwrightError, toCellwrightError } from '../src/errors.ts';
import type { Pixels } from '../src/gpu/read-back.ts';
import { createRenderer } from '../src/gpu/renderer.ts';
import { draw, planFrame } from '../systems/draw.ts';
import { SYSTEMS } from '../systems/schedule.ts';
import { listViews } from '../systems/views.ts';
import type { Camera } from './camera.ts';
import { followSize } from './follow-size.ts';
import { Light, type LightOptions } from './light.ts';
import { createProperty, type Property, type PropertyOptions } from './property.ts';
import { RefiningScene } from './scene/refining.ts';
import {
  type CaptureOptions,
  checkCaptureOptions,
  checkSceneOptions,
  type PictureOptions,
  type SceneOptions,
  toScreenColumns,
} from './scene-options.ts';
import { attachTrackball } from './trackball.ts';
import { View, type ViewOptions } from './view.ts';
import { writeColumns } from './write-columns.ts';

/** Browsers encode no larger picture. */
const MOST_PIXELS = 2 ** 28;

/** A world of pipeline nodes and actors, with the systems that compute and draw it. */
export class Scene extends RefiningScene {
  /** The view that actors are shown in by default. At first it fills the picture. */
  readonly view: View;
  readonly #screen: number;

  /** @internal */
  constructor(options: SceneOptions) {
    const checked = checkSceneOptions(options);
    super(checked);
    const { canvas, controls = true, background, size, pixelRatio, antialias } = checked;
    const picture = { background, size, pixelRatio, antialias };
    const { Models, Screen } = this.world.components;
    this.#screen = createEntity(this.world, Screen, Models);
    this.view = new View(this.context, this.schedule, {});
    this.set(picture);
    if (canvas) this.#attach(canvas, controls, picture);
  }

  /** The camera of `view`. */
  get camera(): Camera {
    return this.view.camera;
  }

  /** Changes the background, the size or the antialiasing. */
  set(options: PictureOptions): this {
    writeColumns(this.world, this.world.components.Screen, this.#screen, toScreenColumns(options));
    return this;
  }

  /** Adds a viewport, or a layer over the others. Actors enter it by their option `view`. */
  addView(options: ViewOptions = {}): View {
    return new View(this.context, this.schedule, options);
  }

  /** Adds a light. A view that has any goes without the standard lights. */
  addLight(options: LightOptions = {}): Light {
    return new Light(this.context, options);
  }

  /** Makes a property for actors to share, by their option `property`. */
  createProperty(options: PropertyOptions = {}): Property {
    return createProperty(this.context, options);
  }

  /** Draws what has been computed so far off the screen, at any size, and returns the pixels. */
  capture(options: CaptureOptions = {}): Pixels {
    const { depth = false, ...given } = checkCaptureOptions(options);
    const { renderer } = this.context;
    if (!renderer) {
      throw new CellwrightError('no-webgl2', 'A capture needs a scene with a canvas and WebGL2');
    }
    const { Screen } = this.world.components;
    const before: PictureOptions = {
      size: readNumbers<[number, number]>(Screen.size, this.#screen, 2),
      background: readNumbers<[number, number, number]>(Screen.background, this.#screen, 3),
      pixelRatio: Screen.pixelRatio[this.#screen],
      antialias: Screen.antialias[this.#screen] === 1,
    };
    const {
      size = before.size,
      background = before.background,
      antialias = before.antialias,
    } = given;
    const pixelRatio = given.pixelRatio ?? (given.size ? 1 : before.pixelRatio);
    try {
      this.set({ size, background, antialias, pixelRatio });
      this.schedule.run(SYSTEMS.filter((system) => system !== draw));
      const { frame, plan } = planFrame(this.world);
      if (frame.width * frame.height * frame.pixelRatio ** 2 > MOST_PIXELS) {
        throw new CellwrightError(
          'too-large',
          `A capture has at most ${MOST_PIXELS} pixels; ask for fewer`,
        );
      }
      return renderer.read(frame, plan, depth);
    } finally {
      this.set(before);
    }
  }

  /** Waits until the scene has settled, and captures it as a PNG. */
  async screenshot(options: PictureOptions = {}): Promise<Blob> {
    await this.settled();
    const { width, height, color } = this.capture(options);
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d')?.putImageData(new ImageData(color, width, height), 0, 0);
    return canvas.convertToBlob().catch((cause) => {
      const message = `This browser cannot encode ${width} by ${height} pixels; use capture, or fewer`;
      throw new CellwrightError('too-large', message, { cause });
    });
  }

  /** @internal */
  redraw(): void {
    markChanged(this.world, this.world.components.Screen, this.#screen);
  }

  /** The topmost view with a background at a place, in fractions from the bottom left corner. */
  #viewAt(x: number, y: number): View | undefined {
    return listViews(this.world)
      .filter(({ layer }) => layer === 0)
      .map(({ entity }) => this.handles.get(entity) as View)
      .findLast(
        ({ viewport: [left, bottom, right, top] }) =>
          x >= left && x <= right && y >= bottom && y <= top,
      );
  }

  #attach(
    canvas: HTMLCanvasElement | OffscreenCanvas,
    controls: boolean,
    view: PictureOptions,
  ): void {
    const { size, pixelRatio } = view;
    if ('style' in canvas) {
      if (controls) this.cleanups.push(attachTrackball(canvas, (x, y) => this.#viewAt(x, y)));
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
