import { ABOVE, BELOW, ON, UNDEFINED } from '../../cells/cut/cut-points.ts';
import type { FloatArray, NumberArray } from '../../data/array-types.ts';
import { type PointSource, readImplicitPoint } from '../../data/point-source.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { DOUBLE_ROUNDING, type Level, SINGLE_ROUNDING } from './level.ts';
import { atLeast, type Slabs, TOP_BITS } from './slabs.ts';

/** For each point, its side of the level. */
export function findSides(
  workspace: Workspace,
  level: Level,
  points: PointSource,
  pointCount: number,
  slabs: Slabs | undefined,
): Uint8Array {
  const sides = workspace.scratch(Uint8Array, 4 * Math.ceil(pointCount / 4));
  workspace.run(sortPoints, { level, points, slabs, sides }, pointCount, POINTS_PER_SHARD);
  return sides;
}

const POINTS_PER_SHARD = 65_536;

interface SideArgs {
  level: Level;
  points: PointSource;
  slabs: Slabs | undefined;
  sides: Uint8Array;
}

/** The normal, the origin, the rounding of a coordinate, and the rounding of the origin's height. */
const plane = new Float64Array(8);
const position = new Float64Array(3);

const sortPoints = defineKernel('sortPoints', (args: SideArgs, start, end) => {
  const { level, points, slabs, sides } = args;
  if (level.scalars === undefined) {
    const { normal, origin } = level;
    const rounding = points.explicit instanceof Float32Array ? SINGLE_ROUNDING : DOUBLE_ROUNDING;
    const size = normal.reduce((sum, part, axis) => sum + Math.abs(part * origin[axis]), 0);
    plane.set([...normal, ...origin, rounding, DOUBLE_ROUNDING * size]);
  }
  if (slabs) sortBySlabs(args, slabs, start, end);
  else sortExactly(level, points, sides, start, end);
});

function sortExactly(
  level: Level,
  { explicit, implicit }: PointSource,
  sides: Uint8Array,
  start: number,
  end: number,
): void {
  if (level.scalars !== undefined) sortByValue(level.scalars, level.value, sides, start, end);
  else if (explicit !== undefined) sortByPlane(explicit, 3 * start, sides, start, end);
  else {
    for (let id = start; id < end; id++) {
      readImplicitPoint(implicit, id, position, 0);
      sortByPlane(position, 0, sides, id, id + 1);
    }
  }
}

/** Four points at a time. Only those near the level are looked at. */
function sortBySlabs(args: SideArgs, slabs: Slabs, start: number, end: number): void {
  const { level, points, sides } = args;
  const { ofPoints, first, last } = slabs;
  const words = new Int32Array(sides.buffer, sides.byteOffset, ofPoints.length);
  for (let word = start >> 2, stop = (end + 3) >> 2; word < stop; word++) {
    const above = atLeast(ofPoints[word], last + 1);
    const below = atLeast(ofPoints[word], first) ^ TOP_BITS;
    words[word] = (above >>> 7) * ABOVE + (below >>> 7) * BELOW;
    if ((above | below) === TOP_BITS) continue;
    sortExactly(level, points, sides, 4 * word, Math.min(4 * word + 4, end));
  }
}

/** Without a branch on the side, which a mesh in no helpful order would mispredict. */
function sideOf(height: number, tolerance: number): number {
  const side = (Number(height > tolerance) * ABOVE) | (Number(height < -tolerance) * BELOW);
  return side || (Number.isNaN(height) || tolerance === Infinity ? UNDEFINED : ON);
}

function sortByValue(
  scalars: NumberArray,
  value: number,
  sides: Uint8Array,
  start: number,
  end: number,
): void {
  for (let id = start; id < end; id++) sides[id] = sideOf(scalars[id] - value, 0);
}

function sortByPlane(
  coords: FloatArray,
  at: number,
  sides: Uint8Array,
  start: number,
  end: number,
): void {
  const nx = plane[0];
  const ny = plane[1];
  const nz = plane[2];
  const ox = plane[3];
  const oy = plane[4];
  const oz = plane[5];
  const rounding = plane[6];
  const slack = plane[7];
  for (let id = start; id < end; id++, at += 3) {
    const x = coords[at];
    const y = coords[at + 1];
    const z = coords[at + 2];
    const size = Math.abs(nx * x) + Math.abs(ny * y) + Math.abs(nz * z);
    sides[id] = sideOf(nx * (x - ox) + ny * (y - oy) + nz * (z - oz), rounding * size + slack);
  }
}
