import { LARGEST_STORED } from './gather-values.ts';

export const COLOR_UNIFORMS = ['colorTable', 'tableShape', 'tint', 'nearest'];

/** For vertex shaders, after `PLACE`: a colour, or with MAPPED a place in the range and a NaN flag. */
export const DECODE_VALUE = /* glsl */ `
vec3 decodeValue(float stored) {
#ifdef GLYPHS
  stored = glyphValue;
#endif
#if defined(RGB)
  return vec3((ivec3(stored) >> ivec3(0, 8, 16)) & 255) / 255.0;
#elif defined(MAPPED)
  const float largest = ${LARGEST_STORED.toExponential()};
  if (stored > 3.0 * largest) return vec3(0.0, 1.0, 0.0);
  if (abs(stored) > 1.5 * largest) return vec3(sign(stored) * sign(toRange.x) * 1e20, 0.0, 0.0);
  return vec3(clamp(stored * toRange.x + toRange.y, -1e20, 1e20), 0.0, 0.0);
#else
  return actorColor.rgb;
#endif
}`;

/** For fragment shaders: the colour of an interpolated value. One NaN corner spoils them all. */
export const MAP_VALUE = /* glsl */ `
uniform sampler2D colorTable;
// The number of entries before those for below, above and NaN; and 1 if they are flat steps.
uniform vec2 tableShape;
uniform vec4 tint;

vec3 mapValue(vec3 value) {
#ifdef MAPPED
  // The ends of the range are inside it, despite rounding.
  const float slack = 1e-5;
  float size = tableShape.x;
  float place = clamp(value.x, 0.0, 1.0);
  float entry = tableShape.y > 0.0
    ? min(floor((place + slack) * size), size - 1.0)
    : place * (size - 1.0);
  if (value.x < -slack) entry = size;
  if (value.x > 1.0 + slack) entry = size + 1.0;
  if (value.y != 0.0) entry = size + 2.0;
  return textureLod(colorTable, vec2((entry + 0.5) / (size + 3.0), 0.5), 0.0).rgb;
#else
  return value;
#endif
}

vec3 tinted(vec3 color) {
  return mix(color, tint.rgb, tint.a);
}`;

/**
 * For fragment shaders: writes a colour. With SUMMED, fragments are added up by their optical
 * depth, in any order: those of the nearest translucent layer in one sum, and the rest in another.
 * So two layers come out exactly, and deeper ones are averaged, as in McGuire and Bavoil's
 * "Weighted Blended Order-Independent Transparency" (2013).
 */
export const EMIT = /* glsl */ `
layout(location = 0) out vec4 fragment;
#ifdef SUMMED
layout(location = 1) out vec4 behind;
uniform sampler2D nearest;
#endif

void emit(vec3 color, float opacity) {
#ifdef SUMMED
  float front = texelFetch(nearest, ivec2(gl_FragCoord.xy), 0).x;
  bool isFront = gl_FragCoord.z <= front + 0.25 * fwidth(gl_FragCoord.z) + 1e-6;
  vec4 share = -log(1.0 - min(opacity, 0.998)) * vec4(min(color, 1.0), 1.0);
  fragment = isFront ? share : vec4(0.0);
  behind = share - fragment;
#else
  fragment = vec4(color, opacity);
#endif
}`;

/** Lays the two sums of `EMIT` over what is opaque. */
export const COMBINE_SUMS = /* glsl */ `
uniform sampler2D front;
uniform sampler2D behind;

vec4 layerOf(sampler2D sums) {
  vec4 sum = min(texelFetch(sums, ivec2(gl_FragCoord.xy), 0), 6e4);
  return vec4(sum.rgb / max(sum.a, 1e-6), 1.0) * (1.0 - exp(-sum.a));
}

void main() {
  vec4 first = layerOf(front);
  fragment = first + (1.0 - first.a) * layerOf(behind);
}`;
