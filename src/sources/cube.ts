import { type Bounds, centerOfBounds, type Vec3 } from '../data/bounds.ts';
import type { PolyData } from '../data/meshes.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import { ORIGIN, ShapeBuilder } from './shape-builder.ts';
import { CENTER_OPTION, FINITE_BOUNDS, perAxis, perAxisOption } from './shape-options.ts';

export interface CubeOptions {
  /** Default: `[0, 0, 0]`. */
  center?: Vec3;
  /** The length of every edge, or along x, y and z. Default: 1. */
  size?: number | Vec3;
  /** The box itself, in place of `center` and `size`. Default: none. */
  bounds?: Bounds;
}

/** For the faces across each axis: the axes along which their points advance, slowly and fast. */
const FACE_AXES = [
  [1, 2],
  [0, 2],
  [1, 0],
];

/** As in VTK, a texture repeats once in each unit of world space. */
function textureCoords(axis: number, side: number, [x, y, z]: number[]): [number, number] {
  if (axis === 0) return [-side * (z + 0.5), y + 0.5];
  return axis === 1 ? [side * (x + 0.5), -(z + 0.5)] : [side * (x + 0.5), y + 0.5];
}

function run({ bounds, center = ORIGIN, size = 1 }: CubeOptions): PolyData {
  const lengths = bounds ? [0, 2, 4].map((low) => bounds[low + 1] - bounds[low]) : perAxis(size);
  const middle = bounds ? centerOfBounds(bounds) : center;
  const shape = new ShapeBuilder(middle);
  for (const [axis, [slow, fast]] of FACE_AXES.entries()) {
    for (const side of [-1, 1]) {
      const [a, b, c, d] = [0, 1, 2, 3].map((corner) => {
        const normal: [...Vec3] = [0, 0, 0];
        const position: [...Vec3] = [0, 0, 0];
        normal[axis] = side;
        position[axis] = (side * lengths[axis]) / 2;
        position[slow] = ((corner >> 1) - 0.5) * lengths[slow];
        position[fast] = ((corner & 1) - 0.5) * lengths[fast];
        const placed = position.map((part, i) => middle[i] + part);
        return shape.point(position, normal, textureCoords(axis, side, placed));
      });
      const fastFirst = axis === 0 ? side < 0 : side > 0;
      shape.polygon(fastFirst ? [a, b, d, c] : [a, c, d, b]);
    }
  }
  return shape.finish();
}

export const cubeSource: SourceDefinition<CubeOptions, PolyData> = {
  name: 'cube',
  summary: 'A box along the axes',
  options: {
    center: CENTER_OPTION,
    size: perAxisOption(3, 'The length of every edge, or along x, y and z. Default: 1'),
    bounds: {
      kind: 'bounds',
      only: FINITE_BOUNDS,
      summary: 'The box itself, in place of center and size. Default: none',
    },
  },
  run,
};

/** A box of six quads, each with points of its own, with normals and texture coordinates. */
export const cube: SourceFunction<CubeOptions, PolyData> = sourceFunction(cubeSource);
