import { copyArray, type FloatArray } from '../../data/array-types.ts';
import type { Dataset } from '../../data/dataset.ts';
import { GHOST_ARRAY, ghostsOf, HIDDEN_POINT } from '../../data/ghosts.ts';
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import { numberThat } from '../../options.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { compactPoints } from '../output/compact-points.ts';
import { deriveMesh } from '../output/derive-mesh.ts';
import { gather } from '../output/gather.ts';
import { keepPoints } from '../output/sample-points.ts';
import { meshLike, toMesh } from './copy-listed-cells.ts';
import { matchPoints } from './match-points.ts';
import { mendCells } from './mend-cells.ts';

export interface MergePointsOptions {
  /** The greatest distance between points that merge, in world units. Default: 0. */
  tolerance?: number;
}

/** A blanked point has no values and hides its cells, so it must not merge: NaN matches nothing. */
function pointsToMatch(
  { scratch }: Workspace,
  points: FloatArray,
  ghosts?: Uint8Array,
): FloatArray {
  if (!ghosts?.some((bits) => bits & HIDDEN_POINT)) return points;
  const copy = copyArray(points, scratch);
  for (let id = 0; id < ghosts.length; id++) if (ghosts[id] & HIDDEN_POINT) copy[3 * id] = NaN;
  return copy;
}

function run(workspace: Workspace, input: Dataset, tolerance: number): PolyData | UnstructuredGrid {
  const mesh = toMesh(workspace, input);
  const ghosts = ghostsOf(mesh.pointData);
  const firsts = matchPoints(workspace, pointsToMatch(workspace, mesh.points, ghosts), tolerance);
  const stays = workspace.scratch(Uint8Array, firsts.length);
  for (let id = 0; id < firsts.length; id++) stays[id] = Number(firsts[id] === id);
  const { kept, pointMap } = compactPoints(workspace, stays);
  for (let id = 0; id < firsts.length; id++) pointMap[id] = pointMap[firsts[id]];

  const { connectivity, faces } = mesh.cells;
  const cells = {
    ...mesh.cells,
    connectivity: gather(workspace, pointMap, 1, connectivity),
    faces: faces && { ...faces, connectivity: gather(workspace, pointMap, 1, faces.connectivity) },
  };
  const mended = mendCells(workspace, cells, ghostsOf(mesh.cellData));
  const derived = { ...mended, recipe: keepPoints(kept) };
  const output = meshLike(mesh, deriveMesh(workspace, mesh, derived));

  if (ghosts) {
    // A point is a ghost only if all that merged into it were.
    const bits = gather(workspace, ghosts, 1, kept);
    for (let id = 0; id < ghosts.length; id++) bits[pointMap[id]] &= ghosts[id];
    output.pointData.set(GHOST_ARRAY, bits);
  }
  return output;
}

export const mergePointsFilter: FilterDefinition<MergePointsOptions, PolyData | UnstructuredGrid> =
  {
    name: 'mergePoints',
    summary: 'Makes one of points that coincide, and leaves out cells that collapse',
    options: {
      tolerance: {
        kind: 'number',
        only: numberThat('from 0 to 1e150', (value) => value >= 0 && value <= 1e150),
        summary: 'The greatest distance between points that merge. Default: 0',
      },
    },
    resolve: (_, { tolerance = 0 }) => ({ tolerance }),
    run: (input, { tolerance = 0 }, executor) =>
      withScratch(executor, (workspace) => run(workspace, input, tolerance)),
  };

/**
 * Makes one of points that coincide, with the position and values of the first. A cell that loses
 * a dimension is left out.
 */
export const mergePoints: FilterFunction<MergePointsOptions, PolyData | UnstructuredGrid> =
  filterFunction(mergePointsFilter);
