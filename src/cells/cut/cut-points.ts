import { edgeKey } from '../loops.ts';

/** Where a point lies against a level. One bit each, so that a cell's sides can be or-ed. */
export const BELOW = 1;
export const ABOVE = 2;
export const ON = 4;
export const UNDEFINED = 8;

/** What a cut needs besides topology, to follow a cell that may be concave. */
export interface CornerGeometry {
  /** The x, y and z of each corner. */
  readonly coords: Float64Array;
  /** Each corner's height over the level. */
  readonly heights: Float64Array;
}

/** How far from the first end of an edge to the second its height passes zero. Never NaN. */
export function crossingFraction(from: number, to: number): number {
  const fraction = from / (from - to);
  if (fraction >= 0 && fraction <= 1) return fraction;
  return Number.isFinite(to) ? Number(from !== to) : 0.5;
}

/**
 * The points of one cell's cut, by number: its corners, and then a crossing for each edge that
 * leaves a corner below. A corner on the level counts as above it, which settles the topology in a
 * way that neighbours agree on. Afterwards, `settle` moves that corner's crossings onto it.
 */
export class CutPoints {
  readonly sides: ArrayLike<number>;
  readonly geometry: CornerGeometry | undefined;
  /** For each crossing, the corner below and the other. */
  readonly #edges: [number, number][] = [];
  readonly #crossings = new Map<number, number>();

  constructor(sides: ArrayLike<number>, geometry?: CornerGeometry) {
    this.sides = sides;
    this.geometry = geometry;
  }

  isBelow(corner: number): boolean {
    return this.sides[corner] === BELOW;
  }

  isCorner(point: number): boolean {
    return point < this.sides.length;
  }

  crossing(a: number, b: number): number {
    const key = edgeKey(a, b);
    let point = this.#crossings.get(key);
    if (point === undefined) {
      point = this.sides.length + this.#edges.length;
      this.#edges.push(this.isBelow(a) ? [a, b] : [b, a]);
      this.#crossings.set(key, point);
    }
    return point;
  }

  /** The corners that a point lies between. A corner lies between itself and itself. */
  ends(point: number): readonly [number, number] {
    return this.isCorner(point) ? [point, point] : this.#edges[point - this.sides.length];
  }

  readonly settle = (point: number): number => {
    const upper = this.ends(point)[1];
    return this.sides[upper] === ON ? upper : point;
  };

  /** The x, y and z of some points. Needs the geometry. */
  coordsOf(points: readonly number[]): Float64Array {
    const { coords, heights } = this.geometry as CornerGeometry;
    const out = new Float64Array(3 * points.length);
    for (const [i, point] of points.entries()) {
      const [a, b] = this.ends(point);
      const t = crossingFraction(heights[a], heights[b]);
      for (let k = 0; k < 3; k++) {
        out[3 * i + k] = coords[3 * a + k] + t * (coords[3 * b + k] - coords[3 * a + k]);
      }
    }
    return out;
  }
}
