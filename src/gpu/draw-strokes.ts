import { COLOR_UNIFORMS, DECODE_VALUE, EMIT, MAP_VALUE } from './color-shader.ts';
import type { CallProps, Program } from './commands.ts';
import type { CornerBuffers } from './mesh-buffers.ts';
import { PLACE, PLACE_UNIFORMS } from './place-shader.ts';

const VERTEX_SHADER = /* glsl */ `
in vec3 position0;
in vec3 position1;
in vec3 position2;
in float stored0;
in float stored1;
in float stored2;
in vec4 shading0;
in vec4 shading1;
// Strokes in a primitive, and the step from a stroke's first corner to its last: 0 for a point.
uniform ivec2 strokeShape;
uniform vec2 halfTarget;
// What the projection adds to clip z and w for a step of one pixel's size towards the eye.
uniform vec2 depthStep;
uniform float radius;
uniform float lift;
uniform vec4 ink;
// Pixels along and across the segment from its start, its length, and 1; all times w, which
// undoes the perspective correction.
out vec4 place;
out vec3 value;
flat out float opacity;
${PLACE}
${DECODE_VALUE}

vec4 clipOf(int k) {
  return eyeToClip * vec4(toEye(k == 0 ? position0 : k == 1 ? position1 : position2), 1.0);
}

vec3 valueOf(int k) {
  return mix(decodeValue(k == 0 ? stored0 : k == 1 ? stored1 : stored2), ink.rgb, ink.a);
}

void main() {
  gl_Position = NOWHERE;
  int stroke = gl_VertexID / 6;
  int from = stroke % strokeShape.x;
  int to = (from + strokeShape.y) % 3;
  int hiddenSides = int(shading0.w) & int(shading1.w);
  if (from != to && ((hiddenSides >> ((from + 2) % 3)) & 1) == 1) return;
  if (!findActor(stroke / strokeShape.x)) return;
  // Each bit says on which side one of the quad's six vertices lies.
  vec2 corner = vec2((ivec2(0x32, 0x2c) >> (gl_VertexID % 6)) & 1) * 2.0 - 1.0;

  vec4 a = clipOf(from);
  vec4 b = clipOf(to);
  // An end behind the eye has no place on the screen, so the segment is cut at the near plane.
  vec2 beyondNear = vec2(a.z + a.w, b.z + b.w);
  if (max(beyondNear.x, beyondNear.y) < 0.0) return;
  vec2 kept = vec2(0.0, 1.0);
  if (beyondNear.x < 0.0) kept.x = beyondNear.x / (beyondNear.x - beyondNear.y);
  if (beyondNear.y < 0.0) kept.y = beyondNear.x / (beyondNear.x - beyondNear.y);
  vec4 head = mix(a, b, kept.x);
  vec4 tail = mix(a, b, kept.y);

  vec2 span = (tail.xy / tail.w - head.xy / head.w) * halfTarget;
  float extent = length(span);
  vec2 along = extent > 1e-3 ? span / extent : vec2(1.0, 0.0);
  bool atHead = corner.x < 0.0;
  vec4 clip = atHead ? head : tail;
  vec2 reach = corner * (radius + 0.5);
  clip.xy += (reach.x * along + reach.y * vec2(-along.y, along.x)) / halfTarget * clip.w;
  vec2 lifted = clip.zw + depthStep * clip.w * lift * (radius + 0.5);
  clip.z = max(lifted.x / max(lifted.y, 0.1 * clip.w), -0.999999) * clip.w;

  place = vec4(reach.x + (atHead ? 0.0 : extent), reach.y, extent, 1.0) * clip.w;
  value = mix(valueOf(from), valueOf(to), atHead ? kept.x : kept.y);
  opacity = actorColor.a;
  gl_Position = clip;
}`;

const FRAGMENT_SHADER = /* glsl */ `
in vec4 place;
in vec3 value;
flat in float opacity;
uniform float radius;
uniform bool softRims;
${MAP_VALUE}
${EMIT}

void main() {
  vec3 pixels = place.xyz / place.w;
  float away = length(vec2(pixels.x - clamp(pixels.x, 0.0, pixels.z), pixels.y));
  float coverage = min(radius + 0.5 - away, 1.0);
  if (!softRims) coverage = step(away, max(radius, 0.5));
#ifdef TRANSLUCENT
  coverage *= opacity;
#endif
  emit(tinted(mapValue(value)), coverage);
  if (coverage <= 0.0) discard;
}`;

/** An attribute that holds one corner of each primitive, or its last if it has fewer. */
function corner(name: keyof CornerBuffers, size: number, index: number) {
  const bytes = size * (name === 'shading' ? 2 : 4);
  return (_: unknown, { buffers, cornersEach, first }: CallProps): object => {
    const buffer = buffers[name];
    if (!buffer) return { constant: [0, 0, 0, 0] };
    const offset = bytes * (first * cornersEach + Math.min(index, cornersEach - 1));
    return { buffer, size, stride: cornersEach * bytes, offset, divisor: 1 };
  };
}

/**
 * Line segments, points, or the sides or corners of triangles, unlit, as capsules on the screen,
 * since WebGL's own lines have no width. A point is a segment of no length. Each primitive is an
 * instance, whose vertices are a quad for each of its strokes in each actor.
 */
export const STROKES: Program = {
  vertexShader: VERTEX_SHADER,
  fragmentShader: FRAGMENT_SHADER,
  uniforms: [
    ...PLACE_UNIFORMS,
    ...COLOR_UNIFORMS,
    'strokeShape',
    'halfTarget',
    'depthStep',
    'radius',
    'lift',
    'ink',
    'softRims',
  ],
  attributes: {
    position0: corner('positions', 3, 0),
    position1: corner('positions', 3, 1),
    position2: corner('positions', 3, 2),
    stored0: corner('values', 1, 0),
    stored1: corner('values', 1, 1),
    stored2: corner('values', 1, 2),
    shading0: corner('shading', 4, 0),
    shading1: corner('shading', 4, 1),
    slot: corner('slots', 1, 0),
  },
  offset: () => 0,
  count: ({ copies, strokeShape }) => 6 * strokeShape[0] * copies,
  instances: ({ count }) => count,
};
