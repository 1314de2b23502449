import { cellSourceOf } from '../../data/cell-source.ts';
import type { Cells } from '../../data/cells.ts';
import type { DataArray } from '../../data/data-array.ts';
import { pointSourceOf } from '../../data/dataset.ts';
import type { UnstructuredGrid } from '../../data/meshes.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import type { Subject } from '../../tessellation/gauge.ts';
import { bendsOf, type CurvedMesh } from '../../tessellation/mesh-evaluator.ts';
import { POINTS, ROW, STATE, WIDTH } from '../../tessellation/pieces.ts';
import { seedCells } from '../../tessellation/seed-cells.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { compactPoints } from '../output/compact-points.ts';
import { presentCells } from '../output/present-cells.ts';
import { keepPoints, type PointRecipe, samplePoints } from '../output/sample-points.ts';

/** A dataset that is ready to be refined. It lies in the workspace's scratch memory. */
export interface SeededMesh {
  readonly subject: Subject & { readonly source: CurvedMesh };
  /** The values of the seeds' corners, and where those come from. */
  readonly corners: Float64Array;
  readonly recipe: PointRecipe;
}

/**
 * @param watched The point arrays whose errors count, each in units of its tolerance.
 * @param skin Faces to stand for the cells.
 */
export function seedMesh(
  workspace: Workspace,
  input: UnstructuredGrid,
  watched: readonly { array: DataArray; unit: number }[],
  skin?: CellColumns,
): SeededMesh {
  const { pointCount } = input;
  const cells = presentCells(workspace, input).explicit as Cells;
  const points = pointSourceOf(input);
  const { seeds, centerOffsets, centerIds } = seedCells(workspace, {
    items: skin?.cells ?? cells,
    owners: skin?.sourceCellIds,
    cells,
    bends: bendsOf(workspace, cells),
    points,
    pointCount,
  });

  const used = workspace.scratch(Uint8Array, pointCount + centerOffsets.length - 1).fill(0);
  markPoints(seeds.pieces, used);
  for (const id of centerIds) used[id] = 1;
  const { kept, pointMap } = compactPoints(workspace, used.fill(1, pointCount));
  renumberPoints(seeds.pieces, pointMap);
  for (const [i, id] of centerIds.entries()) centerIds[i] = pointMap[id];
  const own = kept.subarray(0, kept.length - (used.length - pointCount));
  const recipe = { ...keepPoints(own), centerOffsets, centerIds };

  const fieldCount = watched.reduce((sum, { array }) => sum + array.components, 0);
  const fields = workspace.scratch(Float64Array, fieldCount * pointCount);
  let first = 0;
  for (const { array, unit } of watched) {
    const [values, width] = [array.toNumbers(), array.components];
    for (let id = 0; id < pointCount; id++) {
      for (let k = 0; k < width; k++) {
        fields[fieldCount * id + first + k] = values[width * id + k] / unit;
      }
    }
    first += width;
  }
  const stride = 3 + fieldCount;
  const positions = samplePoints(workspace, points, recipe);
  const corners = workspace.scratch(Float64Array, stride * kept.length);
  for (let id = 0; id < kept.length; id++) {
    for (let k = 0; k < 3; k++) corners[stride * id + k] = positions[3 * id + k];
    // A centre belongs to straight pieces alone, whose fields are never read.
    for (let k = 0; k < fieldCount && id < own.length; k++) {
      corners[stride * id + 3 + k] = fields[fieldCount * own[id] + k];
    }
  }
  const source = { cells: cellSourceOf(input), points, fields, fieldCount };
  return { subject: { source, seeds, stride }, corners, recipe };
}

function markPoints(pieces: Int32Array, used: Uint8Array): void {
  for (let at = 0; at < pieces.length; at += ROW) {
    for (let i = 0; i < (pieces[at + STATE] & WIDTH); i++) used[pieces[at + POINTS + i]] = 1;
  }
}

function renumberPoints(pieces: Int32Array, pointMap: Int32Array): void {
  for (let at = 0; at < pieces.length; at += ROW) {
    const end = at + POINTS + (pieces[at + STATE] & WIDTH);
    for (let i = at + POINTS; i < end; i++) pieces[i] = pointMap[pieces[i]];
  }
}
