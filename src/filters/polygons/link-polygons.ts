import { polygonNormal } from '../../cells/polygon.ts';
import type { FloatArray } from '../../data/array-types.ts';
import type { Cells } from '../../data/cells.ts';
import type { PolyData } from '../../data/meshes.ts';
import { numberThat } from '../../options.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { matchKeys } from '../../parallel/match-keys.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import type { EdgeUses } from './edge-lines.ts';
import { isPolygon, readCorners } from './polygons-of.ts';

export const BOUNDARY = -1;
export const NON_MANIFOLD = -2;
/** The corner belongs to a line or a vertex, or the next corner has the same point. */
export const NO_EDGE = -3;

/**
 * How polygons hang together. A corner is an index into the connectivity, and stands also for the
 * side that leads from it to the next corner.
 */
export interface PolygonLinks extends EdgeUses {
  /** The corner of the one other polygon along each side, or one of the constants above. */
  readonly mates: Int32Array;
  /** A unit normal for each cell; zero if it has no area. */
  readonly normals: Float64Array;
}

export const FEATURE_ANGLE = 30;

export const FEATURE_ANGLE_OPTION = {
  kind: 'number',
  only: numberThat('from 0 to 180', (value) => value >= 0 && value <= 180),
  summary: `Faces that turn by more degrees meet at a sharp edge. Default: ${FEATURE_ANGLE}`,
} as const;

export function linkPolygons(workspace: Workspace, { cells, points }: PolyData): PolygonLinks {
  const count = cells.connectivity.length;
  const ends = workspace.scratch(Int32Array, 2 * count);
  const cellIds = workspace.scratch(Int32Array, count);
  const normals = workspace.scratch(Float64Array, 3 * cells.types.length);
  workspace.run(listSides, { cells, points, ends, cellIds, normals }, cells.types.length);
  const firsts = matchKeys(workspace, ends, 2);
  const mates = workspace.scratch(Int32Array, count);
  pairSides(ends, firsts, mates);
  return { ends, cellIds, firsts, mates, normals };
}

function pairSides(ends: Int32Array, firsts: Int32Array, mates: Int32Array): void {
  for (let corner = 0; corner < mates.length; corner++) {
    const first = firsts[corner];
    if (first === corner) mates[corner] = ends[2 * corner] < 0 ? NO_EDGE : BOUNDARY;
    else if (mates[first] === BOUNDARY) {
      mates[first] = corner;
      mates[corner] = first;
    } else {
      if (mates[first] >= 0) mates[mates[first]] = NON_MANIFOLD;
      mates[first] = mates[corner] = NON_MANIFOLD;
    }
  }
}

/** Whether a side's two polygons both run along it in one direction, so that they face apart. */
export function windsAgainstMate(mates: Int32Array, ids: Int32Array, corner: number): boolean {
  return ids[corner] === ids[mates[corner]];
}

/** Keeps faces that lie in one plane, but for rounding, smooth at an angle of zero. */
const ROUNDING = 1e-14;

/** Faces meet at a sharp edge if the cosine of their turn is below this. */
export function leastCosine(featureAngle: number): number {
  return Math.cos((featureAngle * Math.PI) / 180) - ROUNDING;
}

/** The cosine of the turn between a side's two polygons, or 0 if either has no area. */
export function cosineOfTurn(links: PolygonLinks, ids: Int32Array, corner: number): number {
  const { normals, cellIds, mates } = links;
  const a = 3 * cellIds[corner];
  const b = 3 * cellIds[mates[corner]];
  const dot =
    normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2];
  return windsAgainstMate(mates, ids, corner) ? -dot : dot;
}

interface SideArgs extends Pick<PolygonLinks, 'ends' | 'cellIds' | 'normals'> {
  cells: Cells;
  points: FloatArray;
}

const normal = new Float64Array(3);

const listSides = defineKernel('listPolygonSides', (args: SideArgs, start, end) => {
  const { points, ends, cellIds, normals } = args;
  const { types, offsets, connectivity: ids } = args.cells;
  for (let cell = start; cell < end; cell++) {
    const first = offsets[cell];
    const stop = offsets[cell + 1];
    const size = isPolygon(types[cell]) && stop - first >= 3 ? stop - first : 0;
    for (let corner = first; corner < stop; corner++) {
      const from = ids[corner];
      const to = size > 0 ? ids[corner + 1 < stop ? corner + 1 : first] : from;
      ends[2 * corner] = from === to ? ~corner : Math.min(from, to);
      ends[2 * corner + 1] = Math.max(from, to);
      cellIds[corner] = cell;
    }
    polygonNormal(readCorners(points, ids, first, size), size, normal);
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    const hasArea = length > 0 && length < Infinity;
    for (let k = 0; k < 3; k++) normals[3 * cell + k] = hasArea ? normal[k] / length : 0;
  }
});
