import { mat4, vec3 } from 'gl-matrix';
import type { Area } from './draw-quad.ts';
import type { Light, View } from './frame.ts';

/**
 * Shaders work from the eye, so that coordinates in the millions cancel in Float64, and in units
 * of the far plane's distance, so that they neither underflow on a molecule nor overflow on a galaxy.
 */
export interface EyeSpace {
  readonly eye: Float64Array;
  /** Shader units in a unit of the world. */
  readonly scale: number;
}

export const MOST_LIGHTS = 8;

/**
 * A key above the camera's left shoulder, a fill low on its right, a headlight, and ambient light.
 * A surface that faces the camera gets exactly its legend's colour. Only the key makes highlights.
 */
export const STANDARD_LIGHTS = [
  [-0.35, 0.7, 0.62, 0, 0.4131, 0.4131, 0.4131, 1],
  [0.75, -0.3, 0.6, 0, 0.1033, 0.1033, 0.1033, 0],
  [0, 0, 1, 0, 0.3098, 0.3098, 0.3098, 0],
];
const STANDARD_AMBIENT = 0.3718;

export function eyeSpaceOf({ view, projection }: View): EyeSpace {
  const eye = new Float64Array(3);
  for (let axis = 0; axis < 3; axis++) {
    for (let row = 0; row < 3; row++) eye[axis] -= view[4 * axis + row] * view[12 + row];
  }
  const isParallel = projection[11] === 0;
  const scale = isParallel
    ? 1 / (1 / projection[5] - 1 / projection[10])
    : (projection[10] + 1) / projection[14];
  return { eye, scale };
}

type Uniforms = Record<string, unknown> & { lightCount: number };

/**
 * The uniforms that a view's calls share.
 * @param area The view's place on the target, which may reach past it.
 */
export function viewUniforms(view: View, area: Area, target: Area): Uniforms {
  const { scale } = eyeSpaceOf(view);
  const { projection } = view;
  const toClip = new Float64Array(16);
  const middleX = (2 * area.x + area.width) / target.width - 1;
  const middleY = (2 * area.y + area.height) / target.height - 1;
  mat4.fromTranslation(toClip, [middleX, middleY, 0]);
  mat4.scale(toClip, toClip, [area.width / target.width, area.height / target.height, 1]);
  mat4.multiply(toClip, toClip, projection);
  mat4.scale(toClip, toClip, [1 / scale, 1 / scale, 1 / scale]);
  if (projection[11] !== 0) mat4.multiplyScalar(toClip, toClip, scale);
  const pixel = 2 / (projection[5] * area.height);
  return {
    eyeScale: scale,
    turnToEye: Float32Array.of(0, 1, 2, 4, 5, 6, 8, 9, 10).map((entry) => view.view[entry]),
    eyeToClip: new Float32Array(toClip),
    halfTarget: [target.width / 2, target.height / 2],
    depthStep: [projection[10] * pixel, projection[11] * pixel],
    ...lightUniforms(view, scale),
  };
}

/** Each light is a position, whose w is 0 for a direction, and a colour with its highlight's share. */
function lightUniforms({ lights, view }: View, scale: number): Uniforms {
  const ambient = new Float32Array(3).fill(lights.length > 0 ? 0 : STANDARD_AMBIENT);
  for (const { kind, color } of lights) if (kind === 'ambient') vec3.add(ambient, ambient, color);
  const toRow = ({ kind, position, followsCamera, color }: Light): number[] => {
    const w = Number(kind === 'point');
    const place = [...position];
    if (!followsCamera) {
      for (let row = 0; row < 3; row++) {
        place[row] = w * view[12 + row];
        for (let axis = 0; axis < 3; axis++) place[row] += view[4 * axis + row] * position[axis];
      }
    }
    const factor = w ? scale : 1 / Math.hypot(...place);
    return [...place.map((value) => factor * value), w, ...color, Math.max(...color)];
  };
  const directed = lights.filter(({ kind }) => kind !== 'ambient').slice(0, MOST_LIGHTS);
  const rows = lights.length > 0 ? directed.map(toRow) : STANDARD_LIGHTS;
  const uniforms: Uniforms = { ambientLight: ambient, lightCount: rows.length };
  for (const [i, row] of rows.entries()) {
    uniforms[`lights[${2 * i}]`] = row.slice(0, 4);
    uniforms[`lights[${2 * i + 1}]`] = row.slice(4);
  }
  return uniforms;
}
