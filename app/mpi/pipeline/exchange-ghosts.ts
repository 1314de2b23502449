/** Ghost cells for the pieces of a file. They have no ids in common, so positions are matched. */
import type { FloatArray } from '../../../src/data/array-types.ts';
import {
  type Bounds,
  boundsOfPoints,
  EMPTY_BOUNDS,
  unionOfBounds,
} from '../../../src/data/bounds.ts';
import { copyListedCells } from '../../../src/filters/extract/copy-listed-cells.ts';
import { type AnyMesh, flagCellsAt, idsWhere } from '../../../src/filters/pieces/ghost-layers.ts';
import { PointTable } from '../../../src/filters/pieces/point-table.ts';
import { overlap, weldWithGhosts } from '../../../systems/jobs/join-pieces.ts';
import type { Rank } from './rank.ts';

/**
 * Collective. One mesh of this rank's pieces, with layers of their neighbours. For each layer, a
 * rank sends others those of its points that lie in their boxes, and gets the cells that use them.
 */
export function exchangeGhosts(
  rank: Rank,
  own: readonly AnyMesh[],
  levels: number,
): AnyMesh | undefined {
  const { world } = rank;
  const boxes = world.allGather(
    own.map(({ bounds }) => bounds).reduce(unionOfBounds, EMPTY_BOUNDS),
  );
  let borrowed: (AnyMesh[] | undefined)[] = [];
  for (let level = 0; level < levels; level++) {
    const questions = boxes.map((box, other) => {
      if (other === world.rank) return undefined;
      const points = pointsIn(box, [...own, ...borrowed.flatMap((meshes) => meshes ?? [])]);
      return points.length > 0 ? points : undefined;
    });
    const answers = world.allToAll(questions).map((points) => points && cellsAt(rank, own, points));
    borrowed = world.allToAll(answers);
  }
  if (own.length === 0) return undefined;
  const [earlier, later] = [borrowed.slice(0, world.rank), borrowed.slice(world.rank)].map((part) =>
    part.flatMap((meshes) => meshes ?? []),
  );
  return weldWithGhosts({ earlier, own, later }, levels, rank);
}

function isIn(box: Bounds, points: FloatArray, id: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const value = points[3 * id + axis];
    if (!(value >= box[2 * axis] && value <= box[2 * axis + 1])) return false;
  }
  return true;
}

function pointsIn(box: Bounds, meshes: readonly AnyMesh[]): Float64Array {
  const found: number[] = [];
  for (const { points, pointCount, bounds } of meshes) {
    if (!overlap(box, bounds)) continue;
    for (let id = 0; id < pointCount; id++) {
      if (isIn(box, points, id)) found.push(points[3 * id], points[3 * id + 1], points[3 * id + 2]);
    }
  }
  return Float64Array.from(found);
}

/** Of each mesh, the cells that have a point in one of the places. */
function cellsAt({ executor }: Rank, meshes: readonly AnyMesh[], places: Float64Array): AnyMesh[] {
  const table = new PointTable(places);
  for (let id = 0; id < places.length / 3; id++) table.add(id);
  const box = boundsOfPoints(places);
  return meshes.flatMap((mesh) => {
    if (!overlap(box, mesh.bounds)) return [];
    const { points } = mesh;
    const met = new Uint8Array(mesh.pointCount);
    for (let id = 0; id < met.length; id++) {
      if (isIn(box, points, id) && table.find(points, id) >= 0) met[id] = 1;
    }
    const touching = new Uint8Array(mesh.cellCount);
    flagCellsAt(mesh.cells, met, touching);
    const ids = idsWhere(touching, 1);
    return ids.length > 0 ? copyListedCells(executor, mesh, ids) : [];
  });
}
