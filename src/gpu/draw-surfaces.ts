import { COLOR_UNIFORMS, DECODE_VALUE, EMIT, MAP_VALUE } from './color-shader.ts';
import type { CallProps, Program } from './commands.ts';
import { MOST_LIGHTS } from './eye-space.ts';
import type { CornerBuffers } from './mesh-buffers.ts';
import { OUTLINE_UNIT, OUTLINED } from './outline-bits.ts';
import { PLACE, PLACE_UNIFORMS } from './place-shader.ts';

/** Sampled at the centroid: beyond a sliver's rim, normals and values would be wild. */
const varyings = (direction: string): string => /* glsl */ `
${direction} vec3 eyePosition;
${direction} vec4 edgeCoords;
${direction} vec2 texturePlace;
centroid ${direction} vec3 eyeNormal;
centroid ${direction} vec3 value;
flat ${direction} vec2 opacityAndHand;`;

const VERTEX_SHADER = /* glsl */ `
in vec3 position;
in vec4 shading;
in float stored;
in vec2 textureCoords;
in vec4 outline;
${varyings('out')}
${PLACE}
${DECODE_VALUE}

void main() {
  gl_Position = NOWHERE;
  if (!findActor(gl_InstanceID)) return;
  mat3 m = mat3(placement);
  m /= dot(abs(m[0]) + abs(m[1]) + abs(m[2]), vec3(1.0));
  // The cofactors turn normals as the inverse does, and exist even for a flattened model.
  mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
  eyeNormal = turnToEye * (cofactors * shading.xyz);
  eyeNormal /= max(length(eyeNormal), 1e-20);
  eyePosition = toEye(position);
  edgeCoords = (int(shading.w) & ${OUTLINED}) != 0
    ? outline / ${OUTLINE_UNIT}.0
    : vec4((ivec3(shading.w) >> ivec3(0, 1, 2)) & 1, 1.0);
  texturePlace = vec2(textureCoords.x, 1.0 - textureCoords.y);
  value = decodeValue(stored);
  opacityAndHand = vec2(actorColor.a, dot(cofactors[0], m[0]));
  gl_Position = eyeToClip * vec4(eyePosition, 1.0);
}`;

const FRAGMENT_SHADER = /* glsl */ `
${varyings('in')}
uniform vec4 lighting;
uniform vec4 backLighting;
uniform vec4 backColor;
uniform bool smoothShading;
uniform vec3 edgeColor;
uniform float edgeWidth;
uniform sampler2D picture;
uniform vec3 ambientLight;
#if LIGHTS > 0
uniform vec4 lights[2 * LIGHTS];
#endif
${MAP_VALUE}
${EMIT}

// Screen derivatives give the side that is seen, whatever the winding or the model's handedness.
vec3 seenNormal() {
  vec3 facet = cross(dFdx(eyePosition) * 1e6, dFdy(eyePosition) * 1e6);
  facet = dot(facet, facet) > 0.0 ? normalize(facet) : vec3(0.0, 0.0, 1.0);
  if (!smoothShading || dot(eyeNormal, eyeNormal) < 0.01) return facet;
  return normalize(dot(eyeNormal, facet) < 0.0 ? -eyeNormal : eyeNormal);
}

// How much of this pixel the edges cover. An edge fades as its cell narrows to a few line widths.
float edgeCoverage() {
  vec4 dx = dFdx(edgeCoords);
  vec4 dy = dFdy(edgeCoords);
  vec4 altitudes = inversesqrt(dx * dx + dy * dy + 1e-12);
  vec4 away = abs(edgeCoords) * altitudes;
  vec4 room = clamp((altitudes / max(edgeWidth, 1.0) - 1.5) / 18.0, 0.0, 1.0);
  vec4 coverage = clamp(0.5 * edgeWidth + 0.5 - away, 0.0, min(edgeWidth, 1.0));
  coverage *= room * (2.0 - room);
  return max(max(coverage.x, coverage.y), max(coverage.z, coverage.w));
}

void main() {
  vec3 normal = seenNormal();
  bool isFront = gl_FrontFacing != opacityAndHand.y < 0.0;
  vec4 terms = lighting;
  vec4 paint = vec4(mapValue(value), opacityAndHand.x);
#ifdef BACKFACE
  if (!isFront) {
    terms = backLighting;
    paint = backColor;
  }
#endif
#ifdef TEXTURED
  vec4 texel = texture(picture, texturePlace);
  paint *= vec4(texel.rgb / max(texel.a, 1e-4), texel.a);
#endif

  vec3 received = ambientLight;
  vec3 gloss = vec3(0.0);
#if LIGHTS > 0
  for (int i = 0; i < 2 * LIGHTS; i += 2) {
    vec3 toLight = normalize(lights[i].xyz - lights[i].w * eyePosition);
    vec4 light = lights[i + 1];
    float facing = dot(normal, toLight);
    received += light.rgb * max(facing, 0.0);
    if (light.a <= 0.0 || facing <= 0.0) continue;
    float aim = max(dot(normal, normalize(toLight + vec3(0.0, 0.0, 1.0))), 1e-6);
    gloss += light.rgb * (light.a / max(light.r, max(light.g, light.b)) * pow(aim, terms.w));
  }
#endif
  vec3 shade = terms.x + terms.y * min(received, 1.0);
  vec3 color = tinted(paint.rgb) * shade + terms.z * gloss;
#ifdef EDGES
  color = mix(color, edgeColor * shade, edgeCoverage());
#endif
  emit(color, paint.a);

#ifdef CULLED_FRONT
  if (isFront == CULLED_FRONT) discard;
#endif
#if defined(TRANSLUCENT)
  if (paint.a <= 0.0) discard;
#elif defined(TEXTURED)
  if (texel.a < 0.5) discard;
#endif
}`;

const attribute =
  (name: keyof CornerBuffers) =>
  (_: unknown, { buffers }: CallProps): object =>
    buffers[name] ?? { constant: 0 };

/** Lit, two-sided triangles with their cells' edges. */
export const SURFACES: Program = {
  vertexShader: VERTEX_SHADER,
  fragmentShader: FRAGMENT_SHADER,
  uniforms: [
    ...PLACE_UNIFORMS,
    ...COLOR_UNIFORMS,
    ...Array.from({ length: 2 * MOST_LIGHTS }, (_, i) => `lights[${i}]`),
    'ambientLight',
    'lighting',
    'backLighting',
    'backColor',
    'smoothShading',
    'edgeColor',
    'edgeWidth',
    'picture',
  ],
  attributes: {
    position: attribute('positions'),
    shading: attribute('shading'),
    stored: attribute('values'),
    textureCoords: attribute('textureCoords'),
    outline: attribute('outlines'),
    slot: attribute('slots'),
  },
  offset: ({ first }) => 3 * first,
  count: ({ count }) => 3 * count,
  instances: ({ copies }) => copies,
};
