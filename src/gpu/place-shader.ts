import { TABLE_WIDTH } from './textures.ts';

export const PLACE_UNIFORMS = [
  'turnToEye',
  'eyeToClip',
  'eyeScale',
  'actorPlace',
  'actorShape',
  'actorPlaces',
  'actorShapes',
  'firstRow',
  'pieceOffset',
  'rangeTransform',
  'slotTable',
  'glyphMatrices',
  'glyphValues',
  'glyphCount',
];

/**
 * For vertex shaders: finds the actor, and the glyph, that a vertex belongs to. With INSTANCED or
 * BATCHED, actors are rows of tables; otherwise there is one, in uniforms.
 */
export const PLACE = /* glsl */ `
uniform mat3 turnToEye;
uniform mat4 eyeToClip;
uniform float eyeScale;
uniform vec4 actorPlace;
uniform mat4 actorShape;
uniform sampler2D actorPlaces;
uniform sampler2D actorShapes;
uniform int firstRow;
uniform vec3 pieceOffset;
uniform vec2 rangeTransform;
uniform sampler2D slotTable;
uniform sampler2D glyphMatrices;
uniform sampler2D glyphValues;
uniform int glyphCount;
in float slot;

const vec4 NOWHERE = vec4(0.0, 0.0, 2.0, 1.0);

// From stored positions to offsets from the eye, along the world's axes.
mat4x3 placement;
vec4 actorColor;
vec2 toRange;
float glyphValue;

vec4 fetch(sampler2D table, int index) {
  return texelFetch(table, ivec2(index & ${TABLE_WIDTH - 1}, index >> ${Math.log2(TABLE_WIDTH)}), 0);
}

mat4 fetchMatrix(sampler2D table, int row) {
  int at = 4 * row;
  return mat4(fetch(table, at), fetch(table, at + 1), fetch(table, at + 2), fetch(table, at + 3));
}

// Returns false if there is nothing to draw.
bool findActor(int copy) {
  vec3 offset = pieceOffset;
  toRange = rangeTransform;
#ifdef GLYPHS
  int glyph = copy % glyphCount;
  copy /= glyphCount;
#endif
#if defined(BATCHED)
  vec4 entry = fetch(slotTable, 2 * int(slot));
  if (entry.w < 0.0) return false;
  offset = entry.xyz;
  toRange = fetch(slotTable, 2 * int(slot) + 1).xy;
  int row = int(entry.w);
#else
  int row = firstRow + copy;
#endif
#if defined(BATCHED) || defined(INSTANCED)
  vec4 place = fetch(actorPlaces, row);
  int at = 3 * row;
  mat3x4 shape = mat3x4(fetch(actorShapes, at), fetch(actorShapes, at + 1), fetch(actorShapes, at + 2));
#else
  vec4 place = actorPlace;
  mat3x4 shape = mat3x4(actorShape);
#endif
  actorColor = vec4(shape[0].w, shape[1].w, shape[2].w, place.w);
  mat3 linear = eyeScale * mat3(shape);
  placement = mat4x3(linear[0], linear[1], linear[2], place.xyz + linear * offset);
#ifdef GLYPHS
  placement = placement * fetchMatrix(glyphMatrices, glyph);
#if defined(MAPPED) || defined(RGB)
  glyphValue = fetch(glyphValues, glyph).x;
#endif
#endif
  return true;
}

vec3 toEye(vec3 position) {
  return turnToEye * (placement * vec4(position, 1.0));
}`;
