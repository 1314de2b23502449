import type { Vec3 } from '../data/bounds.ts';
import type { PolyData } from '../data/meshes.ts';
import { type Direction, wholeNumber } from '../options.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import { ShapeBuilder } from './shape-builder.ts';
import { CENTER_OPTION, MOST_DIVISIONS, perAxis, perAxisOption } from './shape-options.ts';

export interface PlaneSourceOptions {
  /** Default: `[0, 0, 0]`. */
  center?: Vec3;
  /** The side that it faces. Default: `'z'`. */
  normal?: Direction;
  /** The length of both sides, or of each. Default: 1. */
  size?: number | readonly [number, number];
  /** Quads along both sides, or along each. Default: 10. */
  resolution?: number | readonly [number, number];
}

function run({ center, normal = 'z', size = 1, resolution = 10 }: PlaneSourceOptions): PolyData {
  const [width, height] = perAxis(size);
  const [columns, rows] = perAxis(resolution);
  const shape = new ShapeBuilder(center, { from: 'z', to: normal });
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const [u, v] = [column / columns, row / rows];
      const id = shape.point([(u - 0.5) * width, (v - 0.5) * height, 0], [0, 0, 1], [u, v]);
      if (row > 0 && column > 0) shape.polygon([id - columns - 2, id - columns - 1, id, id - 1]);
    }
  }
  return shape.finish();
}

export const planeSource: SourceDefinition<PlaneSourceOptions, PolyData> = {
  name: 'plane',
  summary: 'A rectangle divided into quads',
  options: {
    center: CENTER_OPTION,
    normal: { kind: 'direction', summary: 'The side that it faces. Default: z' },
    size: perAxisOption(2, 'The length of both sides, or of each. Default: 1'),
    resolution: perAxisOption(
      2,
      'Quads along both sides, or along each. Default: 10',
      wholeNumber(1, MOST_DIVISIONS),
    ),
  },
  run,
};

/** A rectangle of quads, with normals and texture coordinates. */
export const plane: SourceFunction<PlaneSourceOptions, PolyData> = sourceFunction(planeSource);
