import { copyArray } from '../../data/array-types.ts';
import type { Cells } from '../../data/cells.ts';
import type { Dataset } from '../../data/dataset.ts';
import { PolyData } from '../../data/meshes.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { gather, gatherAttributes } from '../output/gather.ts';
import { FEATURE_ANGLE, FEATURE_ANGLE_OPTION, linkPolygons } from './link-polygons.ts';
import { orientPolygons } from './orient-polygons.ts';
import { isPolygon, polygonsOf } from './polygons-of.ts';
import { splitCorners } from './split-corners.ts';

export interface NormalsOptions {
  /** Whether each side of a sharp edge gets its own points. Default: if `featureAngle` is given. */
  split?: boolean;
  /** Faces that turn by more degrees than this meet at a sharp edge. Default: 30. */
  featureAngle?: number;
  /**
   * How faces are turned over: to agree with most of those that they are joined to, or also so that
   * closed surfaces face outwards, or not at all. Default: `'consistent'`.
   */
  orient?: 'consistent' | 'outward' | 'none';
  /** Whether to turn every face over at the end. Default: false. */
  flip?: boolean;
}

export const NORMALS_ARRAY = 'Normals';

function resolve(options: NormalsOptions): Required<NormalsOptions> {
  const { featureAngle, split = featureAngle !== undefined } = options;
  const { orient = 'consistent', flip = false } = options;
  return { split, featureAngle: featureAngle ?? FEATURE_ANGLE, orient, flip };
}

/** Keeps the first corner, so that a warped face is split along the same diagonal as before. */
function turnOver(cells: Cells, cellNormals: Float64Array, turns: Uint8Array, flip: boolean): void {
  const { types, offsets, connectivity } = cells;
  for (let cell = 0; cell < types.length; cell++) {
    if (turns[cell] === Number(flip) || !isPolygon(types[cell])) continue;
    connectivity.subarray(offsets[cell] + 1, offsets[cell + 1]).reverse();
    for (let at = 3 * cell; at < 3 * cell + 3; at++) cellNormals[at] = 0 - cellNormals[at];
  }
}

function averageAtPoints(
  workspace: Workspace,
  { offsets, connectivity: ids }: Cells,
  cellNormals: Float64Array,
  pointCount: number,
): Float32Array {
  const sums = workspace.scratch(Float64Array, 3 * pointCount).fill(0);
  for (let cell = 0; cell < offsets.length - 1; cell++) {
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
      if (ids[k] === ids[(k > offsets[cell] ? k : offsets[cell + 1]) - 1]) continue;
      for (let axis = 0; axis < 3; axis++) sums[3 * ids[k] + axis] += cellNormals[3 * cell + axis];
    }
  }
  const means = workspace.allocate(Float32Array, sums.length);
  for (let at = 0; at < sums.length; at += 3) {
    const length = Math.sqrt(sums[at] ** 2 + sums[at + 1] ** 2 + sums[at + 2] ** 2) || 1;
    for (let k = at; k < at + 3; k++) means[k] = sums[k] / length;
  }
  return means;
}

function run(workspace: Workspace, input: Dataset, options: NormalsOptions): PolyData {
  const { split, featureAngle, orient, flip } = resolve(options);
  const surface = polygonsOf(workspace, input);
  const links = linkPolygons(workspace, surface);
  const turns =
    orient === 'none'
      ? new Uint8Array(surface.cellCount)
      : orientPolygons(workspace, surface, links, orient === 'outward');
  const connectivity = copyArray(surface.cells.connectivity, workspace.allocate);
  const sources = split && splitCorners(workspace, surface, links, featureAngle, connectivity);
  const cells = { ...surface.cells, connectivity };
  turnOver(cells, links.normals, turns, flip);

  const copies = sources && {
    points: gather(workspace, surface.points, 3, sources),
    pointData: gatherAttributes(workspace, surface.pointData, sources),
  };
  const output = new PolyData({ ...surface, ...copies, cells, trusted: true });
  const onPoints = averageAtPoints(workspace, cells, links.normals, output.pointCount);
  const onCells = workspace.allocate(Float32Array, links.normals.length);
  onCells.set(links.normals);
  output.pointData.add({ name: NORMALS_ARRAY, values: onPoints, components: 3 }, 'normals');
  output.cellData.add({ name: NORMALS_ARRAY, values: onCells, components: 3 }, 'normals');
  return output;
}

export const normalsFilter: FilterDefinition<NormalsOptions, PolyData> = {
  name: 'normals',
  summary: 'The surface, with a normal at each point and on each face',
  options: {
    split: {
      kind: 'boolean',
      summary: 'Double the points of sharp edges. Default: if an angle is given',
    },
    featureAngle: FEATURE_ANGLE_OPTION,
    orient: {
      kind: 'choice',
      choices: ['consistent', 'outward', 'none'],
      summary: 'How faces are turned to agree. Default: consistent',
    },
    flip: { kind: 'boolean', summary: 'Turn every face over. Default: false' },
  },
  ghostLevels: 1,
  resolve: (_, options) => resolve(options),
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/**
 * A dataset's surface with the point and cell array `Normals`. A point's is the mean direction of
 * its faces' normals. Lines, vertices and faces without area have the normal zero.
 */
export const normals: FilterFunction<NormalsOptions, PolyData> = filterFunction(normalsFilter);
