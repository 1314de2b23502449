import type { Vec3 } from '../data/bounds.ts';
import type { PolyData } from '../data/meshes.ts';
import type { Direction } from '../options.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import { circle, ShapeBuilder } from './shape-builder.ts';
import { spunOptions } from './shape-options.ts';

export interface ConeOptions {
  /** Default: `[0, 0, 0]`. */
  center?: Vec3;
  /** From the base to the tip. Default: `'x'`. */
  direction?: Direction;
  /** From the base to the tip. Default: 1. */
  height?: number;
  /** The radius of the base. Default: 0.5. */
  radius?: number;
  /** The number of sides. Default: 32. */
  resolution?: number;
  /** Whether the base is closed. Default: true. */
  capping?: boolean;
}

/** Adds a cone that points along x, with its tip at `tipX`. */
export function addCone(shape: ShapeBuilder, tipX: number, options: ConeOptions): void {
  const { height = 1, radius = 0.5, resolution = 32, capping = true } = options;
  const tip = shape.point([tipX, 0, 0]);
  const rim = circle(resolution).map(([y, z]) =>
    shape.point([tipX - height, radius * y, radius * z]),
  );
  if (capping) shape.polygon(rim.toReversed());
  for (const [side, id] of rim.entries()) shape.polygon([tip, id, rim[(side + 1) % resolution]]);
}

function run(options: ConeOptions): PolyData {
  const { center, direction = 'x', height = 1 } = options;
  const shape = new ShapeBuilder(center, { from: 'x', to: direction });
  addCone(shape, height / 2, options);
  return shape.finish();
}

export const coneSource: SourceDefinition<ConeOptions, PolyData> = {
  name: 'cone',
  summary: 'A cone',
  options: spunOptions('From the base to the tip. Default: x'),
  run,
};

/** A cone whose centre is half way from its base to its tip. */
export const cone: SourceFunction<ConeOptions, PolyData> = sourceFunction(coneSource);
