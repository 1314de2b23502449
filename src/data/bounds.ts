import type { FloatArray } from './array-types.ts';

export type Vec3 = readonly [x: number, y: number, z: number];

/** An axis-aligned box, in VTK's order. The box of nothing has each minimum above its maximum. */
export type Bounds = readonly [
  xMin: number,
  xMax: number,
  yMin: number,
  yMax: number,
  zMin: number,
  zMax: number,
];

export const EMPTY_BOUNDS: Bounds = [Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity];

export function isEmptyBounds(bounds: Bounds): boolean {
  return !(bounds[0] <= bounds[1] && bounds[2] <= bounds[3] && bounds[4] <= bounds[5]);
}

/** The middle of a box; the origin for an empty one. */
export function centerOfBounds(bounds: Bounds): Vec3 {
  if (isEmptyBounds(bounds)) return [0, 0, 0];
  return [(bounds[0] + bounds[1]) / 2, (bounds[2] + bounds[3]) / 2, (bounds[4] + bounds[5]) / 2];
}

export function diagonalOfBounds(bounds: Bounds): number {
  if (isEmptyBounds(bounds)) return 0;
  return Math.hypot(bounds[1] - bounds[0], bounds[3] - bounds[2], bounds[5] - bounds[4]);
}

export function unionOfBounds(a: Bounds, b: Bounds): Bounds {
  const { min, max } = Math;
  return [
    min(a[0], b[0]),
    max(a[1], b[1]),
    min(a[2], b[2]),
    max(a[3], b[3]),
    min(a[4], b[4]),
    max(a[5], b[5]),
  ];
}

/** The box around the finite coordinates among x, y, z triples. */
export function boundsOfPoints(points: FloatArray): Bounds {
  const bounds: [...Bounds] = [...EMPTY_BOUNDS];
  for (let axis = 0; axis < 3; axis++) {
    let min = Infinity;
    let max = -Infinity;
    for (let i = axis; i < points.length; i += 3) {
      const value = points[i];
      if (value < min && value !== -Infinity) min = value;
      if (value > max && value !== Infinity) max = value;
    }
    bounds[2 * axis] = min;
    bounds[2 * axis + 1] = max;
  }
  return bounds;
}
