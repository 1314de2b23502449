import { crossingFraction } from '../../cells/cut/cut-points.ts';
import type { FloatArray, NumberArray } from '../../data/array-types.ts';
import type { PointSource } from '../../data/point-source.ts';
import type { PointRecipe } from '../output/sample-points.ts';
import { heightAt, type Level } from './level.ts';

export type EdgePoints = Pick<PointRecipe, 'edges' | 'fractions'>;

/** Finds where the level crosses some edges. Each loop is tight, to have many loads in flight. */
export function findFractions(
  level: Level,
  points: PointSource,
  out: EdgePoints,
  start: number,
  end: number,
): void {
  if (level.scalars) crossValue(level.scalars, level.value, out, start, end);
  else if (points.explicit) {
    plane.set(level.normal);
    plane.set(level.origin, 3);
    crossPlane(points.explicit, out, start, end);
  } else crossAny(level, points, out, start, end);
}

function crossAny(
  level: Level,
  points: PointSource,
  { edges, fractions }: EdgePoints,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) {
    const from = heightAt(level, points, edges[2 * i]);
    fractions[i] = crossingFraction(from, heightAt(level, points, edges[2 * i + 1]));
  }
}

export function crossValue(
  scalars: NumberArray,
  value: number,
  { edges, fractions }: EdgePoints,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) {
    const from = scalars[edges[2 * i]] - value;
    fractions[i] = crossingFraction(from, scalars[edges[2 * i + 1]] - value);
  }
}

/** The normal and the origin. */
const plane = new Float64Array(6);

function heightOverPlane(coords: FloatArray, at: number): number {
  return (
    plane[0] * (coords[at] - plane[3]) +
    plane[1] * (coords[at + 1] - plane[4]) +
    plane[2] * (coords[at + 2] - plane[5])
  );
}

function crossPlane(
  coords: FloatArray,
  { edges, fractions }: EdgePoints,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) {
    const from = heightOverPlane(coords, 3 * edges[2 * i]);
    fractions[i] = crossingFraction(from, heightOverPlane(coords, 3 * edges[2 * i + 1]));
  }
}
