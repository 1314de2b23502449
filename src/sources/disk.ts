import type { Vec3 } from '../data/bounds.ts';
import type { PolyData } from '../data/meshes.ts';
import { CellwrightError } from '../errors.ts';
import type { Direction } from '../options.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import { circle, ORIGIN, ShapeBuilder } from './shape-builder.ts';
import { CENTER_OPTION, divisionsOption, lengthOption } from './shape-options.ts';

export interface DiskOptions {
  /** Default: `[0, 0, 0]`. */
  center?: Vec3;
  /** The side that it faces. Default: `'z'`. */
  normal?: Direction;
  /** The radius of the hole. Default: half the outer radius. */
  innerRadius?: number;
  /** The radius of the rim. Default: 0.5. */
  outerRadius?: number;
  /** Divisions from the hole to the rim. Default: 1. */
  radialResolution?: number;
  /** Divisions round the centre. Default: 32. */
  circumferentialResolution?: number;
}

function run(options: DiskOptions): PolyData {
  const { center, normal = 'z', outerRadius = 0.5, innerRadius = outerRadius / 2 } = options;
  const { radialResolution: rings = 1, circumferentialResolution: sectors = 32 } = options;
  if (innerRadius > outerRadius) {
    throw new CellwrightError(
      'bad-option',
      `The innerRadius of disk must be at most its outerRadius of ${outerRadius}, not ${innerRadius}`,
    );
  }
  const shape = new ShapeBuilder(center, { from: 'z', to: normal });
  const hub = innerRadius === 0 ? shape.point(ORIGIN) : undefined;
  const spokes = circle(sectors).map(([x, y]) =>
    Array.from({ length: rings + 1 }, (_, ring) => {
      const radius = innerRadius + ((outerRadius - innerRadius) * ring) / rings;
      return ring === 0 && hub !== undefined ? hub : shape.point([radius * x, radius * y, 0]);
    }),
  );
  for (const [sector, spoke] of spokes.entries()) {
    const next = spokes[(sector + 1) % sectors];
    for (let ring = 0; ring < rings; ring++) {
      const quad = [spoke[ring], spoke[ring + 1], next[ring + 1], next[ring]];
      shape.polygon(spoke[ring] === hub ? quad.slice(0, 3) : quad);
    }
  }
  return shape.finish();
}

export const diskSource: SourceDefinition<DiskOptions, PolyData> = {
  name: 'disk',
  summary: 'A flat ring or disk',
  options: {
    center: CENTER_OPTION,
    normal: { kind: 'direction', summary: 'The side that it faces. Default: z' },
    innerRadius: lengthOption('The radius of the hole. Default: half the outer radius'),
    outerRadius: lengthOption('The radius of the rim. Default: 0.5'),
    radialResolution: divisionsOption(1, 'Divisions from the hole to the rim. Default: 1'),
    circumferentialResolution: divisionsOption(3, 'Divisions round the centre. Default: 32'),
  },
  run,
};

/** A flat ring of quads. With an `innerRadius` of 0, triangles meet at the centre. */
export const disk: SourceFunction<DiskOptions, PolyData> = sourceFunction(diskSource);
