import { crossingFraction } from '../../cells/cut/cut-points.ts';
import type { FloatArray, NumberArray } from '../../data/array-types.ts';
import type { PointSource } from '../../data/point-source.ts';
import type { PointRecipe } from '../output/sample-points.ts';
import { heightAt, type Level, type PlaneLevel } from './level.ts';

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
  else if (points.explicit) crossPlane(points.explicit, level, out, start, end);
  else crossAny(level, points, out, start, end);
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

function crossPlane(
  coords: FloatArray,
  { normal, origin }: PlaneLevel,
  { edges, fractions }: EdgePoints,
  start: number,
  end: number,
): void {
  const [nx, ny, nz, ox, oy, oz] = Float64Array.of(...normal, ...origin);
  const heightOf = (at: number): number =>
    nx * (coords[at] - ox) + ny * (coords[at + 1] - oy) + nz * (coords[at + 2] - oz);
  for (let i = start; i < end; i++) {
    fractions[i] = crossingFraction(heightOf(3 * edges[2 * i]), heightOf(3 * edges[2 * i + 1]));
  }
}
