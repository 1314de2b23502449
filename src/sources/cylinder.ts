import type { Vec3 } from '../data/bounds.ts';
import type { PolyData } from '../data/meshes.ts';
import type { Direction } from '../options.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import { circle, ShapeBuilder } from './shape-builder.ts';
import { spunOptions } from './shape-options.ts';

export interface CylinderOptions {
  /** Default: `[0, 0, 0]`. */
  center?: Vec3;
  /** The axis. Default: `'y'`. */
  direction?: Direction;
  /** The length along the axis. Default: 1. */
  height?: number;
  /** The radius. Default: 0.5. */
  radius?: number;
  /** The number of sides. Default: 32. */
  resolution?: number;
  /** Whether the ends are closed. Default: true. */
  capping?: boolean;
}

/** Adds the faces of a cylinder along y. `point` adds each point, and returns its id. */
export function addCylinder(
  shape: ShapeBuilder,
  { height = 1, radius = 0.5, resolution = 32, capping = true }: CylinderOptions,
  point: (position: Vec3, normal: Vec3, textureCoords: [number, number]) => number,
): void {
  const rim = circle(resolution).map(([cos, sin]) => [cos, -sin]);
  const seams = rim.map(([x, z], side) => {
    const u = Math.abs((2 * side) / resolution - 1);
    return [0, 1].map((v) =>
      point([radius * x, (0.5 - v) * height, radius * z], [x, 0, z], [u, v]),
    );
  });
  for (const [side, [top, bottom]] of seams.entries()) {
    const [nextTop, nextBottom] = seams[(side + 1) % resolution];
    shape.polygon([top, bottom, nextBottom, nextTop]);
  }
  for (const up of capping ? [1, -1] : []) {
    const outline = (up > 0 ? rim : rim.toReversed()).map(([x, z]) => [radius * x, radius * z]);
    shape.polygon(outline.map(([x, z]) => point([x, (up * height) / 2, z], [0, up, 0], [x, z])));
  }
}

function run(options: CylinderOptions): PolyData {
  const shape = new ShapeBuilder(options.center, { from: 'y', to: options.direction ?? 'y' });
  addCylinder(shape, options, (...vertex) => shape.point(...vertex));
  return shape.finish();
}

export const cylinderSource: SourceDefinition<CylinderOptions, PolyData> = {
  name: 'cylinder',
  summary: 'A cylinder',
  options: spunOptions('The axis. Default: y'),
  run,
};

/** A cylinder with normals and texture coordinates. Its caps have points of their own. */
export const cylinder: SourceFunction<CylinderOptions, PolyData> = sourceFunction(cylinderSource);
