/** Many queries at once, in shards. Each gives -1 and NaN where it finds nothing. */
import type { FloatArray } from '../../data/array-types.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { withScratch } from '../../parallel/scratch.ts';
import type { Located } from '../structure.ts';
import { CellFinder } from './cell-finder.ts';
import { orderPoints, orderSegments } from './query-order.ts';
import { Segment } from './segment.ts';

/** The answers for a list of points. Where there is none, the id is -1 and the rest are NaN. */
export interface CellPlaces {
  readonly cellIds: Int32Array;
  /** An r, s and t for each point. */
  readonly parametricCoords: Float64Array;
  /** The x, y and z of the cell's point that is nearest to each. */
  readonly points: Float64Array;
  readonly distances: Float64Array;
}

/** The first hits of a list of segments. Where there is none, the id is -1 and `t` is NaN. */
export interface FirstHits {
  readonly cellIds: Int32Array;
  /** The fraction of the way along each segment. */
  readonly t: Float64Array;
}

export const QUERIES_PER_SHARD = 4096;

export interface PlaceRequest {
  readonly query: 'find' | 'closest';
  readonly points: FloatArray;
  /** The tolerance, or the radius. */
  readonly within: number;
}

interface Batch<Out> {
  located: Located;
  order: Int32Array | undefined;
  out: Out;
}

const placeEach = defineKernel(
  'placeEach',
  (args: PlaceRequest & Batch<CellPlaces>, start, end) => {
    const { query, points, within, order, out } = args;
    const finder = new CellFinder(args.located);
    const { position } = finder;
    for (let i = start; i < end; i++) {
      const id = order === undefined ? i : order[i];
      const cell = finder[query](points, id, within);
      out.cellIds[id] = cell;
      out.distances[id] = cell < 0 ? NaN : Math.sqrt(position.squaredDistance);
      for (let k = 0; k < 3; k++) {
        out.parametricCoords[3 * id + k] = cell < 0 ? NaN : position.parametricCoords[k];
        out.points[3 * id + k] = cell < 0 ? NaN : position.point[k];
      }
    }
  },
);

export function placePoints(
  executor: Executor,
  located: Located,
  request: PlaceRequest,
): CellPlaces {
  const count = request.points.length / 3;
  const out = {
    cellIds: executor.allocate(Int32Array, count),
    parametricCoords: executor.allocate(Float64Array, 3 * count),
    points: executor.allocate(Float64Array, 3 * count),
    distances: executor.allocate(Float64Array, count),
  };
  withScratch(executor, (workspace) => {
    const order = orderPoints(workspace, located, {
      explicit: request.points,
      implicit: undefined,
    });
    workspace.run(placeEach, { ...request, located, order, out }, count, QUERIES_PER_SHARD);
  });
  return out;
}

export interface CastRequest {
  readonly starts: FloatArray;
  readonly ends: FloatArray;
  readonly tolerance: number;
}

const castEach = defineKernel('castEach', (args: CastRequest & Batch<FirstHits>, start, end) => {
  const { starts, ends, order, out } = args;
  const segment = new Segment(args.located, args.tolerance);
  for (let i = start; i < end; i++) {
    const id = order === undefined ? i : order[i];
    const cell = segment.first(starts, ends, 3 * id);
    out.cellIds[id] = cell;
    out.t[id] = cell < 0 ? NaN : segment.limit;
  }
});

export function castSegments(
  executor: Executor,
  located: Located,
  request: CastRequest,
): FirstHits {
  const count = request.starts.length / 3;
  const out = {
    cellIds: executor.allocate(Int32Array, count),
    t: executor.allocate(Float64Array, count),
  };
  withScratch(executor, (workspace) => {
    const order = orderSegments(workspace, located, request.starts, request.ends);
    workspace.run(castEach, { ...request, located, order, out }, count, QUERIES_PER_SHARD);
  });
  return out;
}
