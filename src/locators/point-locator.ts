import { type Dataset, isDataset } from '../data/dataset.ts';
import { toPoints } from '../data/dataset-base.ts';
import { checkOptions, wholeNumber } from '../options.ts';
import { checkPoint, RADIUS_RULE } from './arguments.ts';
import { KdRuns, type PointQuery } from './structures/kd-runs.ts';
import { TOLERANCE_RULE } from './tolerance.ts';

export interface PointLocatorOptions {
  /** How near a point must be to another for `insert` to merge them. Default: 0, for equal. */
  tolerance?: number;
}

export interface NearestPointOptions {
  /** Points further away are not found. Default: no limit. */
  radius?: number;
}

interface Neighbor {
  readonly id: number;
  readonly squaredDistance: number;
}

/** Gathers up to twice as many as it needs, and then drops the further half. */
class Nearest implements PointQuery {
  readonly x = new Float64Array(3);
  limit = 0.5;
  count = 1;
  found: Neighbor[] = [];

  visit(id: number, squaredDistance: number): void {
    if (this.found.push({ id, squaredDistance }) < 2 * this.count) return;
    this.limit = this.trim()[this.count - 1].squaredDistance;
  }

  trim(): Neighbor[] {
    const { found } = this;
    found.sort((a, b) => a.squaredDistance - b.squaredDistance || a.id - b.id);
    found.length = Math.min(found.length, this.count);
    return found;
  }
}

const WITH_RADIUS = { radius: RADIUS_RULE };
const WITH_COUNT = { count: { kind: wholeNumber(0) } };

/**
 * Finds points by position, among its own copy of those that it was given and any inserted since.
 * Answers come nearest first, and among equals by rising id. Points that are not finite are never
 * found.
 */
export class PointLocator {
  readonly tolerance: number;
  readonly #runs: KdRuns;
  readonly #query = new Nearest();

  /** @param points A dataset, or a flat list of x, y, z triples. Default: none. */
  constructor(points: Dataset | ArrayLike<number> = [], options: PointLocatorOptions = {}) {
    const kinds = { tolerance: TOLERANCE_RULE };
    this.tolerance = checkOptions('PointLocator', kinds, options).tolerance ?? 0;
    this.#runs = new KdRuns(new Float64Array(isDataset(points) ? points.points : toPoints(points)));
  }

  get pointCount(): number {
    return this.#runs.coords.length / 3;
  }

  /** The x, y and z of every point so far, as a view that must not be changed. */
  get points(): Float64Array {
    return this.#runs.coords.values;
  }

  /** The id of the nearest point, if there is one. */
  nearest(point: ArrayLike<number>, options: NearestPointOptions = {}): number | undefined {
    const { radius = Infinity } = checkOptions('nearest', WITH_RADIUS, options);
    return this.#find(point, 1, radius)[0]?.id;
  }

  /** The ids of the `count` nearest points, or of all if there are fewer. */
  kNearest(point: ArrayLike<number>, count: number, options: NearestPointOptions = {}): Int32Array {
    const { radius = Infinity } = checkOptions('kNearest', WITH_RADIUS, options);
    checkOptions('kNearest', WITH_COUNT, { count: count ?? null });
    return Int32Array.from(this.#find(point, count, radius), ({ id }) => id);
  }

  /** The ids of the points no further away than `radius`. */
  withinRadius(point: ArrayLike<number>, radius: number): Int32Array {
    checkOptions('withinRadius', WITH_RADIUS, { radius: radius ?? null });
    return Int32Array.from(this.#find(point, Infinity, radius), ({ id }) => id);
  }

  /** The id of the nearest point within the tolerance, or else of this one, which is then added. */
  insert(point: ArrayLike<number>): number {
    return this.#find(point, 1, this.tolerance)[0]?.id ?? this.#runs.add(point);
  }

  /** Adds a point even if there is one in that place, and returns its id. */
  add(point: ArrayLike<number>): number {
    return this.#runs.add(checkPoint('point', point));
  }

  #find(point: ArrayLike<number>, count: number, radius: number): Neighbor[] {
    const query = this.#query;
    query.x.set(checkPoint('point', point));
    query.limit = radius * radius;
    query.count = count;
    query.found = [];
    if (count > 0) this.#runs.search(query);
    return query.trim();
  }
}
