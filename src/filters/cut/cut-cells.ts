/**
 * The one algorithm behind slice, contour and clip: find each point's side, count what each cell
 * gives, write it, and merge the points that cells made on the same edge. Points are merged by
 * their edge, never by distance, so the output is as watertight as the input.
 */
import type { CutMode } from '../../cells/cut/cut-case.ts';
import { CellType } from '../../data/cell-type.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { shardCount } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';
import { allocateCells, CELLS, FACE_IDS, FACES, IDS } from '../output/cell-columns.ts';
import { compactPoints } from '../output/compact-points.ts';
import type { DerivedCells } from '../output/derive-mesh.ts';
import { presentCells } from '../output/present-cells.ts';
import { findSides } from './find-sides.ts';
import { findStretches } from './find-stretches.ts';
import { contourGrid } from './grid-contour.ts';
import type { Level } from './level.ts';
import { mergeEdges } from './merge-edges.ts';
import { CUT_ID_ROOM } from './picks.ts';
import { recallSlabs } from './recall-slabs.ts';
import { CENTER_IDS, CENTERS, EDGES, PIECES, sortCells, TALLY_WIDTH, WHOLE } from './sort-cells.ts';
import type { WriteArgs } from './write-args.ts';
import { writeCut, writeWhole } from './write-cells.ts';

export function cutCells(
  workspace: Workspace,
  dataset: Dataset,
  level: Level,
  mode: CutMode,
): DerivedCells {
  const { scratch } = workspace;
  const { pointCount, cellCount } = dataset;
  const cells = presentCells(workspace, dataset);
  const isSolidGrid = cells.implicit?.cellType === CellType.Hexahedron && cellCount > 0;
  if (isSolidGrid && level.scalars && mode.output === 'triangles' && mode.keep === 'above') {
    const contour = contourGrid(workspace, cells.implicit.dimensions, level);
    if (contour) return contour;
  }
  const points = pointSourceOf(dataset);
  const slabs = mode.output === 'cells' ? undefined : recallSlabs(workspace, dataset, cells, level);
  const sides = findSides(workspace, { level, points, slabs }, pointCount);
  const [picked, caseIds] = [0, 1].map(() => scratch(Int32Array, cellCount));
  const cutIds = scratch(Int32Array, cells.explicit ? CUT_ID_ROOM * shardCount(cellCount) : 0);
  const cellSizes = scratch(Uint8Array, shardCount(cellCount));
  const tally = createTally(workspace, cellCount, TALLY_WIDTH);
  const sorted = { cells, points, level, sides, mode, picked, caseIds, cutIds, cellSizes, tally };
  const used = scratch(Uint8Array, mode.output === 'cells' ? pointCount : 0).fill(0);
  workspace.run(sortCells, { ...sorted, slabs, used }, cellCount);
  const totals = accumulate(tally, TALLY_WIDTH);
  const { kept, pointMap } = compactPoints(workspace, used);

  const out = allocateCells(
    workspace,
    [CELLS, IDS, FACES, FACE_IDS].map((column) => totals[WHOLE + column] + totals[PIECES + column]),
  );
  const centers = {
    centerOffsets: scratch(Int32Array, totals[CENTERS] + 1).fill(0, 0, 1),
    centerIds: scratch(Int32Array, totals[CENTER_IDS]),
  };
  const stretches = findStretches(sorted, workspace.threads);
  const stretchCount = stretches.length - 1;
  const args: WriteArgs = {
    ...sorted,
    ...centers,
    stretches,
    pointMap,
    firstCenter: kept.length,
    firstEdgePoint: kept.length + totals[CENTERS],
    out,
    edgeKeys: scratch(Int32Array, 2 * totals[EDGES]),
    edgeCounts: scratch(Int32Array, stretchCount),
    idRanges: scratch(Int32Array, 2 * stretchCount),
  };
  if (totals[WHOLE + CELLS] > 0) workspace.run(writeWhole, args, cellCount);
  workspace.run(writeCut, args, stretchCount, 1);
  return { ...out, recipe: { kept, ...centers, ...mergeEdges(workspace, args) } };
}
