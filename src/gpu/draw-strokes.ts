import type REGL from 'regl';
import { COLOR_UNIFORMS, type ColorUniforms, DECODE_VALUE, MAP_VALUE } from './color-shader.ts';
import type { Run } from './count-draws.ts';
import { fromProps } from './create-regl.ts';
import type { ItemMatrices } from './item-matrices.ts';

export interface StrokeProps extends ColorUniforms, ItemMatrices, Run {
  positions: REGL.Buffer;
  values: REGL.Buffer | undefined;
  /** 2 for line segments, and 1 for points. */
  cornersEach: number;
  /** In device pixels. */
  radius: number;
  /** What the projection adds to clip z and w for a step of half the picture's height to the eye. */
  depthStep: readonly [z: number, w: number];
}

const VERTEX_SHADER = /* glsl */ `#version 300 es
in vec2 corner;
in vec3 start;
in vec3 end;
in float startStored;
in float endStored;
uniform mat4 toClip;
uniform vec2 halfViewport;
uniform vec2 depthStep;
uniform float radius;
// Pixels along and across the segment from its start, its length, and 1; all times w, which
// undoes the perspective correction.
out vec4 place;
out vec2 value;
${DECODE_VALUE}

// A stroke stays whole on a surface that slopes away from the screen by up to 68 degrees.
const float STEEPEST_SLOPE = 2.5;

void main() {
  vec4 a = toClip * vec4(start, 1.0);
  vec4 b = toClip * vec4(end, 1.0);
  // An end behind the eye has no place on the screen, so the segment is cut at the near plane.
  vec2 beyondNear = vec2(a.z + a.w, b.z + b.w);
  if (max(beyondNear.x, beyondNear.y) < 0.0) {
    gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
    return;
  }
  vec2 kept = vec2(0.0, 1.0);
  if (beyondNear.x < 0.0) kept.x = beyondNear.x / (beyondNear.x - beyondNear.y);
  if (beyondNear.y < 0.0) kept.y = beyondNear.x / (beyondNear.x - beyondNear.y);
  vec4 head = mix(a, b, kept.x);
  vec4 tail = mix(a, b, kept.y);

  vec2 span = (tail.xy / tail.w - head.xy / head.w) * halfViewport;
  float extent = length(span);
  vec2 along = extent > 1e-3 ? span / extent : vec2(1.0, 0.0);
  bool atHead = corner.x < 0.0;
  vec4 clip = atHead ? head : tail;
  vec2 reach = corner * (radius + 0.5);
  clip.xy += (reach.x * along + reach.y * vec2(-along.y, along.x)) / halfViewport * clip.w;
  vec2 lifted = clip.zw + depthStep * clip.w * STEEPEST_SLOPE * (radius + 0.5) / halfViewport.y;
  clip.z = max(lifted.x / max(lifted.y, 0.1 * clip.w), -0.999999) * clip.w;

  place = vec4(reach.x + (atHead ? 0.0 : extent), reach.y, extent, 1.0) * clip.w;
  value = mix(decodeValue(startStored), decodeValue(endStored), atHead ? kept.x : kept.y);
  gl_Position = clip;
}`;

const FRAGMENT_SHADER = /* glsl */ `#version 300 es
precision highp float;
in vec4 place;
in vec2 value;
uniform float radius;
out vec4 fragment;
${MAP_VALUE}

void main() {
  vec3 pixels = place.xyz / place.w;
  float away = length(vec2(pixels.x - clamp(pixels.x, 0.0, pixels.z), pixels.y));
  float coverage = min(radius + 0.5 - away, 1.0);
  if (coverage <= 0.0) discard;
  fragment = vec4(mapValue(value), coverage);
}`;

/**
 * The command that draws a run of line segments or points, unlit, as capsules on the screen: an
 * instanced quad each, since WebGL's own lines have no width. A point is a segment of no length.
 */
export function createDrawStrokes(regl: REGL.Regl): (props: StrokeProps) => void {
  return regl<object, object, StrokeProps>({
    vert: VERTEX_SHADER,
    frag: FRAGMENT_SHADER,
    attributes: {
      corner: [-1, -1, 1, -1, -1, 1, 1, 1],
      start: perStroke('positions', 3, 0),
      end: perStroke('positions', 3, 1),
      startStored: perStroke('values', 1, 0),
      endStored: perStroke('values', 1, 1),
    },
    uniforms: {
      ...fromProps(...COLOR_UNIFORMS, 'toClip', 'depthStep', 'radius'),
      halfViewport: (view: REGL.DefaultContext) => [
        view.viewportWidth / 2,
        view.viewportHeight / 2,
      ],
    },
    // Unlike blending, coverage gives soft rims in any order of drawing.
    sample: { alpha: true },
    depth: { func: 'lequal' },
    primitive: 'triangle strip',
    count: 4,
    instances: (_, { count }) => count,
  });
}

function perStroke(
  name: 'positions' | 'values',
  size: number,
  end: 0 | 1,
): (context: unknown, props: StrokeProps) => object {
  const bytes = size * Float32Array.BYTES_PER_ELEMENT;
  return (_, { [name]: buffer, cornersEach, first }) => {
    if (!buffer) return { constant: 0 };
    const corner = first * cornersEach + end * (cornersEach - 1);
    return { buffer, size, stride: cornersEach * bytes, offset: corner * bytes, divisor: 1 };
  };
}
