import type { Vec3 } from '../../src/data/bounds.ts';
import { CellwrightError } from '../../src/errors.ts';
import type { Frame, View } from '../../src/gpu/frame.ts';
import type { Pixels } from '../../src/gpu/read-back.ts';
import { planFrame } from '../../systems/draw.ts';
import type { Scene } from '../scene.ts';
import { boxWhere, type Layer, type Patch, visitBox, wordsOf } from './layer.ts';

/**
 * Waits until a scene has settled, and captures it for `compositeLayers`. The scene must have one
 * view, and nothing translucent, which depths alone cannot put in order.
 */
export async function captureLayer(scene: Scene): Promise<Layer> {
  await scene.settled();
  const { renderer } = scene.context;
  if (!renderer)
    throw new CellwrightError('no-webgl2', 'A layer needs a scene with a canvas and WebGL2');
  const { frame, plan } = planFrame(scene.world);
  if (frame.views.length !== 1) {
    throw new CellwrightError('unsupported', 'A layer is of one view; remove the others');
  }
  if (frame.models.some(({ style, actorCount }) => style.translucent && actorCount > 0)) {
    throw new CellwrightError(
      'unsupported',
      'Translucent actors cannot be composited by depth; make them opaque, or draw everything in one scene',
    );
  }
  const [view] = frame.views;
  const read = (inView: Partial<View>, inFrame: Partial<Frame>, withDepth: boolean): Pixels =>
    renderer.read({ ...frame, ...inFrame, views: [{ ...view, ...inView }] }, plan, withDepth);
  const [width, height] = [frame.width, frame.height].map((side) =>
    Math.max(Math.round(side * frame.pixelRatio), 1),
  );
  // Smoothed edges would blend with the background, and show as seams. So samples are kept apart.
  const samples = frame.antialias ? 2 : 1;
  const pixelRatio = samples * frame.pixelRatio;
  const size = { width: width / frame.pixelRatio, height: height / frame.pixelRatio };
  const pixels = read({ legends: [] }, { ...size, pixelRatio, antialias: false }, true);
  const legendsOn = (background: Vec3): Pixels =>
    read({ bit: 0, transparent: true }, { background, antialias: false }, false);
  return {
    width,
    height,
    samples,
    lens: [...view.view, ...[0, 5, 11].map((at) => view.projection[at]), ...view.viewport],
    background: view.background,
    drawn: cropDrawn(pixels, view.projection),
    legends: matte(legendsOn([0, 0, 0]), legendsOn([1, 1, 1])),
  };
}

/** Each scene fits its clipping planes to its own actors, so depths are turned into distances. */
function cropDrawn(pixels: Pixels, projection: Float64Array): Layer['drawn'] {
  const depth = pixels.depth as Float32Array;
  const box = boxWhere(pixels.width, pixels.height, (at) => depth[at] < 1);
  const color = new Uint8ClampedArray(4 * box.width * box.height);
  const distance = new Float32Array(box.width * box.height);
  const [source, target] = [pixels.color, color].map(wordsOf);
  const [a, b, c, d] = [10, 11, 14, 15].map((at) => projection[at]);
  visitBox(box, { ...pixels, left: 0, top: 0 }, (to, from) => {
    const z = 2 * depth[from] - 1;
    distance[to] = z < 1 ? (c - z * d) / (a - z * b) : Infinity;
    target[to] = source[from];
  });
  return { ...box, color, distance };
}

/** What was drawn on black and on white, with its alpha (Smith and Blinn, 1996). */
function matte(onBlack: Pixels, onWhite: Pixels): Patch {
  const alphaAt = (at: number): number => 255 - onWhite.color[4 * at] + onBlack.color[4 * at];
  const box = boxWhere(onBlack.width, onBlack.height, (at) => alphaAt(at) > 0);
  const color = new Uint8ClampedArray(4 * box.width * box.height);
  visitBox(box, { ...onBlack, left: 0, top: 0 }, (to, from) => {
    for (let k = 0; k < 3; k++) color[4 * to + k] = onBlack.color[4 * from + k];
    color[4 * to + 3] = alphaAt(from);
  });
  return { ...box, color };
}
