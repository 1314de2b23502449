import type REGL from 'regl';
import type { Vec3 } from '../data/bounds.ts';
import { COMBINE_SUMS } from './color-shader.ts';
import { createRegl, fromProps } from './create-regl.ts';
import {
  createPrograms,
  type Pass,
  type Programs,
  type Setting,
  type Subject,
} from './draw-calls.ts';
import { Legends } from './draw-legends.ts';
import type { Call, DrawPlan } from './draw-plan.ts';
import { type Area, createDrawQuad, type DrawQuad } from './draw-quad.ts';
import { STANDARD_LIGHTS, viewUniforms } from './eye-space.ts';
import type { Frame, View } from './frame.ts';
import { rehearseLegend } from './paint-legend.ts';
import { PRIMITIVE_KINDS } from './primitives.ts';
import { RenderTarget } from './render-target.ts';
import { Resources } from './resources.ts';
import { destroyTextures } from './texture-units.ts';
import type { Gpu } from './textures.ts';

/** A frame, and where its picture lies on a target. A picture may reach past the target. */
export interface Sitting {
  readonly frame: Frame;
  readonly plan: DrawPlan;
  readonly target: RenderTarget;
  readonly picture: Area;
}

/** Draws frames, and owns everything on the GPU, for as long as one context lasts. */
export class Painter {
  readonly gpu: Gpu;
  readonly resources: Resources;
  readonly #programs: Programs;
  readonly #combineSums: DrawQuad;
  readonly #within: REGL.DrawCommand;
  readonly #legends: Legends;
  /** Without float framebuffers, translucent calls are blended from the farthest to the nearest. */
  readonly #canSum: boolean;
  /** Without antialiasing and with it. A scene may go without while it moves. */
  readonly #targets: (RenderTarget | undefined)[] = [];
  /** Of the last view that was drawn. */
  #setting: Setting = { lightCount: STANDARD_LIGHTS.length, softRims: true };

  constructor(gl: WebGL2RenderingContext) {
    const regl = createRegl(gl);
    this.gpu = { gl, regl };
    this.resources = new Resources(this.gpu);
    this.#programs = createPrograms(regl);
    this.#combineSums = createDrawQuad(regl, COMBINE_SUMS, 'front', 'behind');
    this.#within = regl({ scissor: { enable: true, ...fromProps('box') } });
    this.#legends = new Legends(this.gpu);
    this.#canSum = ['float', 'half_float'].some((type) =>
      gl.getExtension(`EXT_color_buffer_${type}`),
    );
  }

  /** The slow things that the first frame with a subject would likely have to do, one by one. */
  rehearsalOf(subject: Subject): (() => void)[] {
    const { mesh, coloring, style } = subject;
    const translucent = this.#canSum ? ([undefined, 'summed'] as const) : (['blended'] as const);
    const steps = PRIMITIVE_KINDS.filter((kind) => mesh[kind].cellIds.length > 0).flatMap((kind) =>
      (style.translucent ? translucent : [undefined]).map(
        (mixing) => () => this.#programs.compile(subject, kind, { ...this.#setting, mixing }),
      ),
    );
    return coloring && !coloring.rgb ? [...steps, rehearseLegend] : steps;
  }

  /** Fills the canvas's drawing buffer, which may be smaller than the frame asks. */
  show(frame: Frame, plan: DrawPlan): void {
    const { drawingBufferWidth: width, drawingBufferHeight: height } = this.gpu.gl;
    const targets = this.#targets;
    if (targets.some((target) => target && (target.width !== width || target.height !== height))) {
      this.#destroyTargets();
    }
    const index = Number(frame.antialias);
    targets[index] ??= new RenderTarget(this.gpu, width, height, frame.antialias);
    const target = targets[index];
    this.resources.update(plan);
    this.paintColor({ frame, plan, target, picture: { x: 0, y: 0, width, height } });
    this.#legends.sweep();
    target.present();
  }

  paintColor(sitting: Sitting): void {
    const { frame, plan, target } = sitting;
    const { regl } = this.gpu;
    regl.poll();
    target.drawColor();
    regl.clear({ color: [...frame.background, 1] });
    for (const view of frame.views) {
      const { area, pass } = this.#passOver(view, sitting);
      if (pass.box.width === 0 || pass.box.height === 0) continue;
      this.#setting = { lightCount: pass.lightCount, softRims: pass.softRims };
      this.#clear(pass.box, view.transparent ? undefined : view.background);
      const calls = this.resources.enter(view, frame, plan);
      const translucent = calls.filter(({ group }) => group.style.translucent);
      this.#draw(calls.filter(isOpaque), plan, pass);
      if (translucent.length > 0) this.#drawTranslucent(translucent, sitting, pass);
      this.#legends.draw(view, area, pass.pixelRatio);
    }
  }

  /** Draws the depths of what is opaque, in the views that have a background. */
  paintDepth(sitting: Sitting): REGL.Texture2D {
    const { frame, plan, target } = sitting;
    this.gpu.regl.poll();
    const depths = target.drawNearest();
    this.gpu.regl.clear({ depth: 1 });
    for (const view of frame.views) {
      if (view.transparent) continue;
      const { pass } = this.#passOver(view, sitting);
      this.#clear(pass.box);
      this.#draw(this.resources.enter(view, frame, plan).filter(isOpaque), plan, pass);
    }
    return depths;
  }

  destroy(): void {
    this.#destroyTargets();
    destroyTextures(this.gpu.gl);
    this.gpu.regl.destroy();
  }

  #destroyTargets(): void {
    for (const target of this.#targets.splice(0)) target?.destroy();
  }

  #passOver(view: View, { frame, target, picture }: Sitting): { area: Area; pass: Pass } {
    const [left, bottom, right, top] = view.viewport.map((fraction, i) =>
      i % 2 === 0
        ? picture.x + Math.round(fraction * picture.width)
        : picture.y + Math.round(fraction * picture.height),
    );
    const area = { x: left, y: bottom, width: right - left, height: top - bottom };
    const viewport = { x: 0, y: 0, width: target.width, height: target.height };
    const [x, y] = [Math.max(left, 0), Math.max(bottom, 0)];
    const width = Math.max(Math.min(right, target.width) - x, 0);
    const height = Math.max(Math.min(top, target.height) - y, 0);
    const pass = {
      ...viewUniforms(view, area, viewport),
      view,
      viewport,
      box: { x, y, width, height },
      pixelRatio: picture.width / frame.width,
      softRims: target.antialias,
    };
    return { area, pass };
  }

  /** Clears depths, and colours too if given a background. */
  #clear(box: Area, background?: Vec3): void {
    const options = { depth: 1, ...(background && { color: [...background, 1] as REGL.Vec4 }) };
    this.#within({ box }, () => this.gpu.regl.clear(options));
  }

  #draw(calls: readonly Call[], plan: DrawPlan, pass: Pass): void {
    for (const call of calls) this.#programs.draw(call, this.resources.inputsOf(call, plan), pass);
  }

  #drawTranslucent(calls: readonly Call[], { plan, target }: Sitting, pass: Pass): void {
    const { regl } = this.gpu;
    if (!this.#canSum) {
      const sorted = this.resources.farthestFirst(calls, plan, pass.view);
      this.#draw(sorted, plan, { ...pass, mixing: 'blended' });
      return;
    }
    const nearest = target.drawNearest();
    regl.clear({ depth: 1 });
    this.#draw(calls, plan, pass);
    target.drawSums();
    regl.clear({ color: [0, 0, 0, 0] });
    this.#draw(calls, plan, { ...pass, mixing: 'summed', nearest });
    const [front, behind] = target.resolveSums();
    target.drawColor();
    this.#combineSums({ viewport: pass.box, front, behind });
  }
}

function isOpaque({ group }: Call): boolean {
  return !group.style.translucent;
}
