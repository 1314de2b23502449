import { TABLE_WIDTH } from './textures.ts';

export const PLACE_UNIFORMS = [
  'turnToEye',
  'eyeToClip',
  'actorRow',
  'actorRows',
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
 * BATCHED, actors are rows of a table; otherwise there is one, in a uniform.
 */
export const PLACE = /* glsl */ `
uniform mat3 turnToEye;
uniform mat4 eyeToClip;
uniform mat4 actorRow;
uniform sampler2D actorRows;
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
  mat4 row = fetchMatrix(actorRows, int(entry.w));
#elif defined(INSTANCED)
  mat4 row = fetchMatrix(actorRows, firstRow + copy);
#else
  mat4 row = actorRow;
#endif
  actorColor = vec4(row[0].w, row[1].w, row[2].w, row[3].w);
  placement = mat4x3(row);
  placement[3] += mat3(row) * offset;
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
