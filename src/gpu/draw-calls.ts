import type REGL from 'regl';
import { isLight } from './color.ts';
import { type CallProps, createCommands, type Variant } from './commands.ts';
import type { Call } from './draw-plan.ts';
import { STROKES } from './draw-strokes.ts';
import { SURFACES } from './draw-surfaces.ts';
import type { View } from './frame.ts';
import type { Inputs } from './resources.ts';

/** What the calls of one pass over a view share. Every other key is a uniform. */
export interface Pass extends Pick<CallProps, 'viewport' | 'box'>, Record<string, unknown> {
  view: View;
  pixelRatio: number;
  /** Whether a pixel has several samples. */
  softRims: boolean;
  /** How translucent things are mixed. Without it, they are written like any others. */
  mixing?: 'summed' | 'blended';
}

/** A stroke stays whole on a surface that slopes away from the screen by up to 68 degrees. */
const STEEPEST_SLOPE = 2.5;
const DARK_INK = [0.2, 0.25, 0.33];
const LIGHT_INK = [0.82, 0.85, 0.9];

/** Returns a function that draws a call with the program and the uniforms that its style needs. */
export function createDrawCall(regl: REGL.Regl): (call: Call, inputs: Inputs, pass: Pass) => void {
  const drawSurfaces = createCommands(regl, SURFACES);
  const drawStrokes = createCommands(regl, STROKES);
  return ({ group, kind, first }, inputs, pass) => {
    const { style, batchKey, pieces } = group;
    const { mesh, coloring, actorCount } = pieces[0];
    const { cornersEach } = mesh[kind];
    const asPoints = kind === 'points' || style.representation === 'points';
    const strokeShape = [asPoints || kind === 'triangles' ? cornersEach : 1, +!asPoints] as const;
    const props = { ...pass, ...inputs, first, cornersEach, strokeShape, tint: style.tint };
    const variant: Variant = {
      BATCHED: batchKey !== undefined,
      INSTANCED: !batchKey && actorCount > 1,
      GLYPHS: mesh.glyphs !== undefined,
      MAPPED: coloring && !coloring.rgb,
      RGB: coloring?.rgb,
      TRANSLUCENT: style.translucent,
      SUMMED: pass.mixing === 'summed',
      BLENDED: pass.mixing === 'blended',
    };
    if (kind === 'triangles' && style.representation === 'surface') {
      variant.LIGHTS = pass.lightCount as number;
      variant.EDGES = style.edges;
      variant.OVERLAY = style.overlay;
      variant.BACKFACE = style.backface !== undefined;
      variant.TEXTURED = Boolean(style.texture && mesh.textureCoords);
      variant.CULLED_FRONT = style.cull !== 'none' && `${style.cull === 'front'}`;
      drawSurfaces(variant, {
        ...props,
        lighting: style.lighting,
        backLighting: style.backface?.lighting,
        backColor: style.backface?.color,
        smoothShading: style.smooth,
        edgeColor: style.edgeColor,
        edgeWidth: style.lineWidth * pass.pixelRatio,
      });
    } else {
      variant.COVERAGE = pass.softRims && !style.translucent;
      const ink = isLight(pass.view.background) ? DARK_INK : LIGHT_INK;
      drawStrokes(variant, {
        ...props,
        radius: ((asPoints ? style.pointSize : style.lineWidth) * pass.pixelRatio) / 2,
        lift: STEEPEST_SLOPE * (style.overlay ? 2 : 1),
        ink: [...ink, style.inked && !coloring ? 1 : 0],
      });
    }
  };
}
