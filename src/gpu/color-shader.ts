import type REGL from 'regl';
import type { Vec3 } from '../data/bounds.ts';
import { COLOR_TABLE_SIZE } from './color-maps.ts';
import { LARGEST_STORED } from './gather-values.ts';

export interface ColorUniforms {
  /** Whether values are mapped. If not, everything has the plain colour. */
  mapped: boolean;
  /** The solid colour, or the colour of NaN where values are mapped. */
  plainColor: Vec3;
  colorTable: REGL.Texture2D;
  rangeTransform: readonly [factor: number, term: number];
}

export const COLOR_UNIFORMS = ['mapped', 'plainColor', 'colorTable', 'rangeTransform'] as const;

/** For vertex shaders: a stored value's place in the range, and 1 if it is NaN or else 0. */
export const DECODE_VALUE = /* glsl */ `
uniform vec2 rangeTransform;

vec2 decodeValue(float stored) {
  const float largest = ${LARGEST_STORED.toExponential()};
  if (stored > 3.0 * largest) return vec2(0.0, 1.0);
  if (abs(stored) > 1.5 * largest) return vec2(sign(stored) * sign(rangeTransform.x) * 1e20, 0.0);
  return vec2(clamp(stored * rangeTransform.x + rangeTransform.y, -1e20, 1e20), 0.0);
}`;

/** For fragment shaders: the colour of an interpolated value. One NaN corner spoils them all. */
export const MAP_VALUE = /* glsl */ `
uniform bool mapped;
uniform vec3 plainColor;
uniform sampler2D colorTable;

vec3 mapValue(vec2 value) {
  if (!mapped || value.y != 0.0) return plainColor;
  const float size = float(${COLOR_TABLE_SIZE});
  float entry = 0.5 + clamp(value.x, 0.0, 1.0) * (size - 1.0);
  return textureLod(colorTable, vec2(entry / size, 0.5), 0.0).rgb;
}`;
