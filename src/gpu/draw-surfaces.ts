import type REGL from 'regl';
import type { Vec3 } from '../data/bounds.ts';
import { COLOR_UNIFORMS, type ColorUniforms, DECODE_VALUE, MAP_VALUE } from './color-shader.ts';
import type { Run } from './count-draws.ts';
import { fromProps } from './create-regl.ts';
import type { ItemMatrices } from './item-matrices.ts';

export interface SurfaceProps extends ColorUniforms, ItemMatrices, Run {
  positions: REGL.Buffer;
  shading: REGL.Buffer;
  values: REGL.Buffer | undefined;
  /** The ambient, diffuse and specular terms, and the specular power. */
  lighting: readonly number[];
  smoothShading: boolean;
  edgeColor: Vec3;
  /** In device pixels; 0 for no edges. */
  edgeWidth: number;
}

const VERTEX_SHADER = /* glsl */ `#version 300 es
in vec3 position;
in vec4 shading;
in float stored;
uniform mat4 toEye;
uniform mat4 toClip;
uniform mat3 normalToEye;
out vec3 eyePosition;
out vec3 edgeCoords;
// Sampled inside the triangle: beyond a sliver's rim, these would be wild.
centroid out vec3 eyeNormal;
centroid out vec2 value;
${DECODE_VALUE}

void main() {
  eyePosition = (toEye * vec4(position, 1.0)).xyz;
  eyeNormal = normalToEye * shading.xyz;
  eyeNormal /= max(length(eyeNormal), 1e-20);
  edgeCoords = vec3((ivec3(shading.w) >> ivec3(0, 1, 2)) & 1);
  value = decodeValue(stored);
  gl_Position = toClip * vec4(position, 1.0);
}`;

const FRAGMENT_SHADER = /* glsl */ `#version 300 es
precision highp float;
in vec3 eyePosition;
in vec3 edgeCoords;
centroid in vec3 eyeNormal;
centroid in vec2 value;
uniform vec4 lighting;
uniform bool smoothShading;
uniform vec3 edgeColor;
uniform float edgeWidth;
out vec4 fragment;
${MAP_VALUE}

// The lights move with the camera: a key above its left shoulder, a fill low on its right, and a
// headlight. A surface that faces the camera gets exactly its legend's colour, and none gets more.
const vec3 KEY = normalize(vec3(-0.35, 0.7, 0.62));
const vec3 FILL = normalize(vec3(0.75, -0.3, 0.6));
const vec3 HIGHLIGHT = normalize(KEY + vec3(0.0, 0.0, 1.0));

float received(vec3 normal) {
  return 0.36 + 0.4 * max(dot(normal, KEY), 0.0) + 0.1 * max(dot(normal, FILL), 0.0)
    + 0.3 * max(normal.z, 0.0);
}

// Screen derivatives give the side that is seen, whatever the winding or the model's handedness.
vec3 seenNormal() {
  vec3 facet = cross(dFdx(eyePosition) * 1e6, dFdy(eyePosition) * 1e6);
  facet = dot(facet, facet) > 0.0 ? normalize(facet) : vec3(0.0, 0.0, 1.0);
  if (!smoothShading || dot(eyeNormal, eyeNormal) < 0.01) return facet;
  return normalize(dot(eyeNormal, facet) < 0.0 ? -eyeNormal : eyeNormal);
}

// How much of this pixel the edges cover. An edge fades as its cell narrows to a few line widths.
float edgeCoverage() {
  vec3 dx = dFdx(edgeCoords);
  vec3 dy = dFdy(edgeCoords);
  vec3 altitudes = inversesqrt(dx * dx + dy * dy + 1e-12);
  vec3 away = abs(edgeCoords) * altitudes;
  vec3 room = clamp((altitudes / max(edgeWidth, 1.0) - 1.5) / 18.0, 0.0, 1.0);
  vec3 coverage = clamp(0.5 * edgeWidth + 0.5 - away, 0.0, min(edgeWidth, 1.0));
  coverage *= room * (2.0 - room);
  return max(coverage.x, max(coverage.y, coverage.z));
}

void main() {
  vec3 normal = seenNormal();
  float diffuse = min(received(normal) / received(vec3(0.0, 0.0, 1.0)), 1.0);
  float shade = lighting.x + lighting.y * diffuse;
  float gloss = lighting.z * pow(max(dot(normal, HIGHLIGHT), 1e-6), lighting.w);
  vec3 color = mapValue(value) * shade + gloss;
  if (edgeWidth > 0.0) color = mix(color, edgeColor * shade, edgeCoverage());
  fragment = vec4(color, 1.0);
}`;

/** The command that draws a run of lit, two-sided triangles with their cells' edges. */
export function createDrawSurfaces(regl: REGL.Regl): (props: SurfaceProps) => void {
  return regl<object, object, SurfaceProps>({
    vert: VERTEX_SHADER,
    frag: FRAGMENT_SHADER,
    attributes: {
      position: (_: unknown, { positions }: SurfaceProps) => positions,
      shading: (_: unknown, { shading }: SurfaceProps) => shading,
      stored: (_: unknown, { values }: SurfaceProps) => values ?? { constant: 0 },
    },
    uniforms: fromProps(
      ...COLOR_UNIFORMS,
      'toEye',
      'toClip',
      'normalToEye',
      'lighting',
      'smoothShading',
      'edgeColor',
      'edgeWidth',
    ),
    // Of two coincident surfaces, the later one shows.
    depth: { func: 'lequal' },
    offset: (_, { first }) => 3 * first,
    count: (_, { count }) => 3 * count,
  });
}
