import type { FloatArray } from '../../data/array-types.ts';
import { Attributes } from '../../data/attributes.ts';
import type { Cells } from '../../data/cells.ts';
import { type DataObject, datasetsOf } from '../../data/data-object.ts';
import { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import type { Executor } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { accumulate } from '../../parallel/tally.ts';
import type { TreeFilterDefinition } from '../definition.ts';
import { filterFunction, type TreeFilterFunction } from '../filter-function.ts';
import { gather } from '../output/gather.ts';
import { countUp, meshLike, toMesh } from './copy-listed-cells.ts';
import { concatenate, joinAttributes } from './join-attributes.ts';
import { mergePointsFilter } from './merge-points.ts';

export interface AppendOptions {
  /** Datasets or trees that follow the input. Default: none. */
  inputs?: DataObject | readonly DataObject[];
  /** Whether points that coincide become one. Default: whether `tolerance` is given. */
  mergePoints?: boolean;
  /** The greatest distance between points that merge, in world units. Default: 0. */
  tolerance?: number;
}

type AnyMesh = PolyData | UnstructuredGrid;

/** Joins lists of ids, each moved past the `counts` of the parts before it. */
function joinIds(executor: Executor, lists: Int32Array[], counts: number[], lead = 0): Int32Array {
  const shifts = Int32Array.from(counts);
  accumulate(shifts);
  const ids = concatenate(executor, [new Int32Array(lead), ...lists]);
  for (let part = 0, at = lead; part < lists.length; part++) {
    const shift = shifts[part];
    for (const end = at + lists[part].length; at < end; at++) ids[at] += shift;
  }
  return ids;
}

function joinOffsets(executor: Executor, lists: Int32Array[]): Int32Array {
  const ends = lists.map((offsets) => offsets.subarray(1));
  const totals = lists.map((offsets) => offsets[offsets.length - 1]);
  return joinIds(executor, ends, totals, 1);
}

function joinCells(executor: Executor, parts: Cells[], pointCounts: number[]): Cells {
  const joinLists = (lists: Pick<Cells, 'offsets' | 'connectivity'>[]): (typeof lists)[number] => ({
    offsets: joinOffsets(
      executor,
      lists.map(({ offsets }) => offsets),
    ),
    connectivity: joinIds(
      executor,
      lists.map(({ connectivity }) => connectivity),
      pointCounts,
    ),
  });
  const types = concatenate(
    executor,
    parts.map((part) => part.types),
    Uint8Array,
  );
  if (parts.every(({ faces }) => !faces)) return { types, ...joinLists(parts) };
  const none = { offsets: new Int32Array(1), connectivity: new Int32Array(0) };
  const faces = parts.map(
    (part) => part.faces ?? { ...none, cellOffsets: new Int32Array(part.offsets.length) },
  );
  const cellOffsets = joinOffsets(
    executor,
    faces.map((part) => part.cellOffsets),
  );
  return { types, ...joinLists(parts), faces: { cellOffsets, ...joinLists(faces) } };
}

function joinMeshes(executor: Executor, meshes: AnyMesh[], objects: DataObject[]): AnyMesh {
  const pointCounts = meshes.map(({ pointCount }) => pointCount);
  const cellCounts = meshes.map(({ cellCount }) => cellCount);
  const points = meshes.map((mesh) => mesh.points);
  const isSingle = points.every((part) => part instanceof Float32Array || part.length === 0);
  const ownIds = cellCounts.map((count) => countUp(new Int32Array(count)));
  const wholeIds = meshes.map(({ wholeCellIds }, part) => wholeCellIds ?? ownIds[part]);
  const idCount = (ids: Int32Array): number => ids.reduce((a, b) => Math.max(a, b), -1) + 1;
  const fieldData = new Attributes('field');
  for (const array of [...objects, ...meshes].flatMap((data) => [...data.fieldData])) {
    if (!fieldData.has(array.name)) fieldData.add(array);
  }
  const init = {
    points: concatenate<FloatArray>(executor, points, isSingle ? Float32Array : Float64Array),
    cells: joinCells(
      executor,
      meshes.map(({ cells }) => cells),
      pointCounts,
    ),
    pointData: joinAttributes(
      executor,
      meshes.map(({ pointData }) => pointData),
      pointCounts,
    ),
    cellData: joinAttributes(
      executor,
      meshes.map(({ cellData }) => cellData),
      cellCounts,
    ),
    fieldData,
    name: objects[0].name,
    sourceCellIds: concatenate(executor, ownIds, Int32Array),
    wholeCellIds: meshes.some(({ wholeCellIds }) => wholeCellIds)
      ? joinIds(executor, wholeIds, wholeIds.map(idCount))
      : undefined,
    trusted: true,
  };
  const isPolygonal = meshes.every(({ kind }) => kind === 'polygonal');
  return isPolygonal ? new PolyData(init) : new UnstructuredGrid(init);
}

function resolve(options: AppendOptions): AppendOptions {
  const { inputs, tolerance, mergePoints = tolerance !== undefined } = options;
  return { inputs, mergePoints, tolerance: tolerance ?? 0 };
}

function run(workspace: Workspace, input: DataObject, options: AppendOptions): AnyMesh {
  const { inputs = [], mergePoints, tolerance } = resolve(options);
  const objects = [input, inputs].flat();
  const meshes = objects.flatMap(datasetsOf).map((dataset) => toMesh(workspace, dataset));
  const joined = joinMeshes(workspace, meshes, objects);
  if (!mergePoints) return joined;
  const merged = mergePointsFilter.run(joined, { tolerance }, workspace);
  const [before, after] = [joined.sourceCellIds, merged.sourceCellIds] as Int32Array[];
  const sourceCellIds = gather(workspace, before, 1, after);
  return meshLike(merged, { ...merged, sourceCellIds, trusted: true });
}

export const appendFilter: TreeFilterDefinition<AppendOptions, AnyMesh> = {
  name: 'append',
  summary: "One mesh of a tree's blocks, and of any further inputs",
  options: {
    inputs: { kind: 'dataList', summary: 'Datasets to add. Default: none' },
    mergePoints: {
      kind: 'boolean',
      summary: 'Make one of points that coincide. Default: if a tolerance is given',
    },
    tolerance: mergePointsFilter.options.tolerance,
  },
  takesTrees: true,
  movesPoints: true,
  resolve: (_, options) => resolve(options),
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/**
 * One mesh of a tree's blocks and any further inputs, with the arrays that they all have. It is
 * polygonal if they all are. `sourceCellIds` count within each block.
 */
export const append: TreeFilterFunction<AppendOptions, PolyData | UnstructuredGrid> =
  filterFunction(appendFilter);
