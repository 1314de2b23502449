import type { NumberArray } from '../../data/array-types.ts';
import type { Vec3 } from '../../data/bounds.ts';
import type { Dataset } from '../../data/dataset.ts';
import { type PointSource, readImplicitPoint } from '../../data/point-source.ts';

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

/** A point within the rounding of its own coordinates is on a plane, and makes no slivers. */
export const SINGLE_ROUNDING = 2 ** -24;
export const DOUBLE_ROUNDING = 2 ** -50;

const position = new Float64Array(3);

/** How far a point is above the level. */
export function heightAt(level: Level, points: PointSource, id: number): number {
  if (level.scalars !== undefined) return level.scalars[id] - level.value;
  if (points.explicit !== undefined) return heightOfCoords(level, points.explicit, 3 * id);
  readImplicitPoint(points.implicit, id, position, 0);
  return heightOfCoords(level, position, 0);
}

function heightOfCoords(
  { origin, normal }: PlaneLevel,
  coords: ArrayLike<number>,
  at: number,
): number {
  return (
    normal[0] * (coords[at] - origin[0]) +
    normal[1] * (coords[at + 1] - origin[1]) +
    normal[2] * (coords[at + 2] - origin[2])
  );
}

/**
 * How far a level is above a parallel one, with a margin that is wider than any rounding of that,
 * and than the distance within which a point of the dataset counts as on the level.
 */
export function heightOver(
  base: Level,
  level: Level,
  dataset: Dataset,
): { height: number; margin: number } {
  if (level.scalars) {
    const { value } = base as ScalarLevel;
    const margin = DOUBLE_ROUNDING * (Math.abs(value) + Math.abs(level.value));
    return { height: level.value - value, margin };
  }
  const { origin } = base as PlaneLevel;
  const size = Math.max(...[...dataset.bounds, ...origin, ...level.origin].map(Math.abs));
  const rounding = dataset.points instanceof Float32Array ? SINGLE_ROUNDING : DOUBLE_ROUNDING;
  return {
    height: heightOfCoords(base as PlaneLevel, level.origin, 0),
    margin: 16 * rounding * size,
  };
}
