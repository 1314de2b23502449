import type REGL from 'regl';
import { isLight } from './color.ts';
import { type CallProps, createCommands, type Variant } from './commands.ts';
import type { DrawMesh } from './draw-mesh.ts';
import type { Call } from './draw-plan.ts';
import { STROKES } from './draw-strokes.ts';
import { SURFACES } from './draw-surfaces.ts';
import type { Style, View } from './frame.ts';
import type { PrimitiveKind } from './primitives.ts';
import type { Inputs } from './resources.ts';

/** What the calls of one pass over a view share. Every other key is a uniform. */
export interface Pass extends Pick<CallProps, 'viewport' | 'box'>, Record<string, unknown> {
  view: View;
  pixelRatio: number;
  lightCount: number;
  /** Whether a pixel has several samples. */
  softRims: boolean;
  /** How translucent things are mixed. Without it, they are written like any others. */
  mixing?: 'summed' | 'blended';
}

/** A stroke stays whole on a surface that slopes away from the screen by up to 68 degrees. */
const STEEPEST_SLOPE = 2.5;
const DARK_INK = [0.2, 0.25, 0.33];
const LIGHT_INK = [0.82, 0.85, 0.9];

/** What the choice of a program depends on. */
export interface Subject {
  readonly style: Style;
  readonly mesh: DrawMesh;
  readonly coloring: { readonly rgb?: boolean } | undefined;
  readonly isBatched: boolean;
  readonly actorCount: number;
}

export type Setting = Pick<Pass, 'lightCount' | 'softRims' | 'mixing'>;

export interface Programs {
  /** Compiles what will draw one kind of primitive, unless that is done. */
  compile(subject: Subject, kind: PrimitiveKind, setting: Setting): void;
  /** Draws a call with the program and the uniforms that its style needs. */
  draw(call: Call, inputs: Inputs, pass: Pass): void;
}

function isSurface({ representation }: Style, kind: PrimitiveKind): boolean {
  return kind === 'triangles' && representation === 'surface';
}

function variantOf(subject: Subject, kind: PrimitiveKind, setting: Setting): Variant {
  const { style, mesh, coloring, isBatched, actorCount } = subject;
  const variant: Variant = {
    BATCHED: isBatched,
    INSTANCED: !isBatched && actorCount > 1,
    GLYPHS: mesh.glyphs !== undefined,
    MAPPED: coloring && !coloring.rgb,
    RGB: coloring?.rgb,
    TRANSLUCENT: style.translucent,
    SUMMED: setting.mixing === 'summed',
    BLENDED: setting.mixing === 'blended',
  };
  if (!isSurface(style, kind))
    return { ...variant, COVERAGE: setting.softRims && !style.translucent };
  return {
    ...variant,
    LIGHTS: setting.lightCount,
    EDGES: style.edges,
    OVERLAY: style.overlay,
    BACKFACE: style.backface !== undefined,
    TEXTURED: Boolean(style.texture && mesh.textureCoords),
    CULLED_FRONT: style.cull !== 'none' && `${style.cull === 'front'}`,
  };
}

export function createPrograms(regl: REGL.Regl): Programs {
  const [surfaces, strokes] = [SURFACES, STROKES].map((program) => createCommands(regl, program));
  const compile = (
    subject: Subject,
    kind: PrimitiveKind,
    setting: Setting,
  ): ((props: CallProps) => void) =>
    (isSurface(subject.style, kind) ? surfaces : strokes)(variantOf(subject, kind, setting));
  return {
    compile,
    draw({ group, kind, first }, inputs, pass): void {
      const { style, batchKey, pieces } = group;
      const { mesh, coloring, actorCount } = pieces[0];
      const { cornersEach } = mesh[kind];
      const asPoints = kind === 'points' || style.representation === 'points';
      const strokeShape = [asPoints || kind === 'triangles' ? cornersEach : 1, +!asPoints] as const;
      const props = { ...pass, ...inputs, first, cornersEach, strokeShape, tint: style.tint };
      const isBatched = batchKey !== undefined;
      const command = compile({ style, mesh, coloring, isBatched, actorCount }, kind, pass);
      if (isSurface(style, kind)) {
        command({
          ...props,
          lighting: style.lighting,
          backLighting: style.backface?.lighting,
          backColor: style.backface?.color,
          smoothShading: style.smooth,
          edgeColor: style.edgeColor,
          edgeWidth: style.lineWidth * pass.pixelRatio,
        });
      } else {
        const ink = isLight(pass.view.background) ? DARK_INK : LIGHT_INK;
        command({
          ...props,
          radius: ((asPoints ? style.pointSize : style.lineWidth) * pass.pixelRatio) / 2,
          lift: STEEPEST_SLOPE * (style.overlay ? 2 : 1),
          ink: [...ink, style.inked && !coloring ? 1 : 0],
        });
      }
    },
  };
}
