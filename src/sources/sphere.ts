import type { Vec3 } from '../data/bounds.ts';
import type { PolyData } from '../data/meshes.ts';
import { numberThat, type OptionDefinition } from '../options.ts';
import { type SourceDefinition, type SourceFunction, sourceFunction } from './define-source.ts';
import { ShapeBuilder } from './shape-builder.ts';
import { CENTER_OPTION, divisionsOption, lengthOption } from './shape-options.ts';

export interface SphereOptions {
  /** Default: `[0, 0, 0]`. */
  center?: Vec3;
  /** The radius. Default: 0.5. */
  radius?: number;
  /** Divisions round the z axis. Default: 32. */
  thetaResolution?: number;
  /** Points from pole to pole. Default: 32. */
  phiResolution?: number;
  /** The first longitude, in degrees from the x axis. Default: 0. */
  startTheta?: number;
  /** The last longitude. Default: 360. */
  endTheta?: number;
  /** The first latitude, in degrees from the z axis. Default: 0. */
  startPhi?: number;
  /** The last latitude. Default: 180. */
  endPhi?: number;
}

const RADIANS = Math.PI / 180;

function angleOption(most: number, summary: string): OptionDefinition {
  const only = numberThat(`from 0 to ${most}`, (value) => value >= 0 && value <= most);
  return { kind: 'number', only, summary };
}

/** `count` angles in radians, in `steps` equal steps from the lesser to the greater. */
function anglesBetween(a: number, b: number, steps: number, count: number): number[] {
  const step = Math.abs(b - a) / steps;
  return Array.from({ length: count }, (_, i) => RADIANS * (Math.min(a, b) + i * step));
}

function run(options: SphereOptions): PolyData {
  const { center, radius = 0.5, thetaResolution = 32, phiResolution = 32 } = options;
  const { startTheta = 0, endTheta = 360, startPhi = 0, endPhi = 180 } = options;
  const shape = new ShapeBuilder(center);
  const point = (x: number, y: number, z: number): number =>
    shape.point([radius * x, radius * y, radius * z], [x, y, z]);
  const north = Math.min(startPhi, endPhi) === 0 ? point(0, 0, 1) : undefined;
  const south = Math.max(startPhi, endPhi) === 180 ? point(0, 0, -1) : undefined;

  const closed = Math.abs(endTheta - startTheta) === 360;
  const thetas = anglesBetween(
    startTheta,
    endTheta,
    thetaResolution,
    thetaResolution + Number(!closed),
  );
  const phis = anglesBetween(startPhi, endPhi, phiResolution - 1, phiResolution).slice(
    north === undefined ? 0 : 1,
    south === undefined ? undefined : -1,
  );
  const { cos, sin } = Math;
  const meridians = thetas.map((theta) =>
    phis.map((phi) => point(sin(phi) * cos(theta), sin(phi) * sin(theta), cos(phi))),
  );
  const gores = meridians
    .slice(0, thetaResolution)
    .map((west, i) => [west, meridians[(i + 1) % meridians.length]]);

  const last = phis.length - 1;
  if (north !== undefined)
    for (const [west, east] of gores) shape.polygon([west[0], east[0], north]);
  if (south !== undefined) {
    for (const [west, east] of gores) shape.polygon([west[last], south, east[last]]);
  }
  for (const [west, east] of gores) {
    for (let j = 0; j < last; j++) {
      shape.polygon([west[j], west[j + 1], east[j + 1]]);
      shape.polygon([west[j], east[j + 1], east[j]]);
    }
  }
  return shape.finish();
}

export const sphereSource: SourceDefinition<SphereOptions, PolyData> = {
  name: 'sphere',
  summary: 'A sphere, or a part of one',
  options: {
    center: CENTER_OPTION,
    radius: lengthOption('The radius. Default: 0.5'),
    thetaResolution: divisionsOption(3, 'Divisions round the z axis. Default: 32'),
    phiResolution: divisionsOption(3, 'Points from pole to pole. Default: 32'),
    startTheta: angleOption(360, 'The first longitude, in degrees from the x axis. Default: 0'),
    endTheta: angleOption(360, 'The last longitude. Default: 360'),
    startPhi: angleOption(180, 'The first latitude, in degrees from the z axis. Default: 0'),
    endPhi: angleOption(180, 'The last latitude. Default: 180'),
  },
  run,
};

/** A sphere of triangles with its poles on the z axis, or a part of one, with normals. */
export const sphere: SourceFunction<SphereOptions, PolyData> = sourceFunction(sphereSource);
