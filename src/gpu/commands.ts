import type REGL from 'regl';
import { fromProps } from './create-regl.ts';
import type { Area } from './draw-quad.ts';
import type { CornerBuffers } from './mesh-buffers.ts';

/** One call's primitives and state. Every other key is a uniform. */
export interface CallProps extends Record<string, unknown> {
  buffers: CornerBuffers;
  cornersEach: number;
  first: number;
  count: number;
  /** Actors times glyphs. */
  copies: number;
  strokeShape: readonly [strokes: number, step: number];
  viewport: Area;
  box: Area;
}

export interface Program {
  readonly vertexShader: string;
  readonly fragmentShader: string;
  readonly uniforms: readonly string[];
  readonly attributes: Record<string, (context: unknown, props: CallProps) => object>;
  offset(props: CallProps): number;
  count(props: CallProps): number;
  instances(props: CallProps): number;
}

/** The macros of a program. Those that are false or missing are not defined. */
export type Variant = Record<string, boolean | number | string | undefined>;

/** Returns a function that gives a variant of a program, and compiles it when it is first asked for. */
export function createCommands(
  regl: REGL.Regl,
  program: Program,
): (variant: Variant) => (props: CallProps) => void {
  const commands = new Map<string, (props: CallProps) => void>();
  return (variant) => {
    let header = '#version 300 es\nprecision highp float;precision highp sampler2D;\n';
    for (const [name, value] of Object.entries(variant)) {
      if (value !== false && value !== undefined) header += `#define ${name} ${value}\n`;
    }
    const command = commands.get(header) ?? compile(regl, program, header, variant);
    commands.set(header, command);
    return command;
  };
}

function compile(
  regl: REGL.Regl,
  program: Program,
  header: string,
  { SUMMED, BLENDED, OVERLAY, COVERAGE }: Variant,
): (props: CallProps) => void {
  return regl<object, object, CallProps>({
    vert: header + program.vertexShader,
    frag: header + program.fragmentShader,
    attributes: program.attributes,
    uniforms: fromProps(...program.uniforms),
    ...fromProps('viewport'),
    scissor: { enable: true, ...fromProps('box') },
    // Of two coincident surfaces, the later one shows.
    depth: { func: 'lequal', mask: !SUMMED && !BLENDED },
    polygonOffset: { enable: Boolean(OVERLAY), offset: { factor: -1, units: -16 } },
    blend: {
      enable: Boolean(SUMMED || BLENDED),
      func: SUMMED ? { src: 'one', dst: 'one' } : { src: 'src alpha', dst: 'one minus src alpha' },
    },
    // Unlike blending, coverage gives soft rims in any order of drawing.
    sample: { alpha: Boolean(COVERAGE) },
    colorMask: [true, true, true, Boolean(SUMMED)],
    offset: (_, props) => program.offset(props),
    count: (_, props) => program.count(props),
    instances: (_, props) => program.instances(props),
  });
}
