import type REGL from 'regl';
import { fromProps } from './create-regl.ts';

/** Device pixels, from the bottom left corner. */
export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type DrawQuad = (props: { viewport: Area } & Record<string, unknown>) => void;

const VERTEX_SHADER = /* glsl */ `#version 300 es
in vec2 corner;
out vec2 place;

void main() {
  place = corner;
  gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
}`;

const PREAMBLE = /* glsl */ `#version 300 es
precision highp float;
precision highp sampler2D;
in vec2 place;
out vec4 fragment;
`;

/** A command that lays a shader's colours, premultiplied by their alpha, over a viewport. */
export function createDrawQuad(regl: REGL.Regl, shader: string, ...uniforms: string[]): DrawQuad {
  return regl({
    vert: VERTEX_SHADER,
    frag: PREAMBLE + shader,
    attributes: { corner: [0, 0, 1, 0, 0, 1, 1, 1] },
    uniforms: fromProps(...uniforms),
    ...fromProps('viewport'),
    blend: { enable: true, func: { src: 'one', dst: 'one minus src alpha' } },
    depth: { enable: false },
    primitive: 'triangle strip',
    count: 4,
  });
}
