import { ABOVE, BELOW, ON, UNDEFINED } from '../../cells/cut/cut-points.ts';
import type { NumberArray } from '../../data/array-types.ts';
import type { Vec3 } from '../../data/bounds.ts';
import { type PointSource, readPoint } from '../../data/point-source.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';

/** The surface that a cut follows: where scalars equal a value, or a plane. */
export type Level = ScalarLevel | PlaneLevel;

export interface ScalarLevel {
  readonly scalars: NumberArray;
  readonly value: number;
}

export interface PlaneLevel {
  readonly scalars?: undefined;
  readonly origin: Vec3;
  /** Of unit length. */
  readonly normal: Vec3;
}

const position = new Float64Array(3);

/** How far a point is above the level. */
export function heightAt(level: Level, points: PointSource, id: number): number {
  if (level.scalars !== undefined) return level.scalars[id] - level.value;
  const { origin, normal } = level;
  readPoint(points, id, position, 0);
  return (
    normal[0] * (position[0] - origin[0]) +
    normal[1] * (position[1] - origin[1]) +
    normal[2] * (position[2] - origin[2])
  );
}

/** For each point, its side of the level. */
export function findSides(
  workspace: Workspace,
  level: Level,
  points: PointSource,
  pointCount: number,
): Uint8Array {
  const sides = workspace.scratch(Uint8Array, pointCount);
  if (level.scalars !== undefined) workspace.run(sidesOfValue, { level, sides }, pointCount);
  else workspace.run(sidesOfPlane, { level, points, sides }, pointCount);
  return sides;
}

function sideOf(height: number, tolerance: number): number {
  if (height > tolerance) return ABOVE;
  if (height < -tolerance) return BELOW;
  return Number.isNaN(height) || tolerance === Infinity ? UNDEFINED : ON;
}

const sidesOfValue = defineKernel(
  'sidesOfValue',
  ({ level, sides }: { level: ScalarLevel; sides: Uint8Array }, start, end) => {
    const { scalars, value } = level;
    for (let id = start; id < end; id++) sides[id] = sideOf(scalars[id] - value, 0);
  },
);

/** A point within the rounding of its own coordinates is on the plane, and makes no slivers. */
const SINGLE_ROUNDING = 2 ** -24;
const DOUBLE_ROUNDING = 2 ** -50;

interface PlaneArgs {
  level: PlaneLevel;
  points: PointSource;
  sides: Uint8Array;
}

const sidesOfPlane = defineKernel('sidesOfPlane', (args: PlaneArgs, start, end) => {
  const { level, points, sides } = args;
  const [nx, ny, nz] = level.normal;
  const [ox, oy, oz] = level.origin;
  const rounding = points.explicit instanceof Float32Array ? SINGLE_ROUNDING : DOUBLE_ROUNDING;
  const slack = DOUBLE_ROUNDING * (Math.abs(nx * ox) + Math.abs(ny * oy) + Math.abs(nz * oz));
  for (let id = start; id < end; id++) {
    readPoint(points, id, position, 0);
    const x = position[0];
    const y = position[1];
    const z = position[2];
    const size = Math.abs(nx * x) + Math.abs(ny * y) + Math.abs(nz * z);
    sides[id] = sideOf(nx * (x - ox) + ny * (y - oy) + nz * (z - oz), rounding * size + slack);
  }
});
