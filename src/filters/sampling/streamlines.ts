import { CellType } from '../../data/cell-type.ts';
import type { DataObject } from '../../data/data-object.ts';
import { PolyData } from '../../data/meshes.ts';
import { placePoints } from '../../locators/queries/batches.ts';
import type { Executor } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { accumulate } from '../../parallel/tally.ts';
import { pointCloudSource } from '../../sources/point-cloud.ts';
import type { TreeFilterDefinition } from '../definition.ts';
import { countUp } from '../extract/copy-listed-cells.ts';
import { filterFunction, type TreeFilterFunction } from '../filter-function.ts';
import { asOneDataset, type Field, fieldOf } from './field.ts';
import { sampleField, VALID_MASK } from './sample-field.ts';
import {
  findFlow,
  type ResolvedStreamlines,
  resolveStreamlines,
  STREAMLINES_OPTIONS,
  type StreamlinesOptions,
} from './streamline-options.ts';
import { type TracedLine, traceLines } from './trace-lines.ts';
import { CELL, POINT_WORDS, TIME } from './tracer.ts';

const SIGNS = { forward: [1], backward: [-1], both: [1, -1] } as const;

/** Points of the ball that miss the input move to its nearest point, so a flat one has seeds too. */
function seedsInBall(executor: Executor, field: Field, options: ResolvedStreamlines): Float64Array {
  const { seedCenter: center, seedRadius: radius, seedCount: count } = options;
  const { points } = pointCloudSource.run({ center, radius, count }, executor);
  return placePoints(executor, field.located, { query: 'closest', points, within: radius }).points;
}

function joinLines(workspace: Workspace, field: Field, lines: TracedLine[]): PolyData {
  const offsets = Int32Array.from([...lines.map(({ pointCount }) => pointCount), 0]);
  const [count] = accumulate(offsets);
  const points = workspace.allocate(Float64Array, 3 * count);
  const times = workspace.allocate(Float64Array, count);
  const guesses = workspace.scratch(Int32Array, count);
  let id = 0;
  for (const piece of lines.flatMap(({ pieces }) => pieces)) {
    for (let at = 0; at < piece.length; at += POINT_WORDS, id++) {
      for (let k = 0; k < 3; k++) points[3 * id + k] = piece[at + k];
      times[id] = piece[at + TIME];
      guesses[id] = piece[at + CELL];
    }
  }
  const source = { explicit: points, implicit: undefined };
  const pointData = sampleField(workspace, field, { points: source, count, guesses });
  pointData.delete(VALID_MASK);
  pointData.setRole('normals', undefined);
  pointData.add({ name: 'IntegrationTime', values: times });
  const connectivity = countUp(workspace.allocate(Int32Array, count));
  return new PolyData({
    points,
    cells: { types: CellType.PolyLine, offsets, connectivity },
    pointData,
    cellData: {
      SeedIds: Int32Array.from(lines, ({ seed }) => seed),
      ReasonForTermination: Int32Array.from(lines, ({ reason }) => reason),
    },
    fieldData: field.dataset.fieldData,
    name: field.dataset.name,
    trusted: true,
  });
}

function run(workspace: Workspace, input: DataObject, options: StreamlinesOptions): PolyData {
  const field = fieldOf(workspace, input, options);
  const resolved = resolveStreamlines(field.dataset, options);
  const { seeds, ...settings } = resolved;
  const { array, association } = findFlow(field.dataset, resolved);
  const flow = {
    ...settings,
    located: field.located,
    tolerance: field.tolerance,
    vectors: array.toNumbers(),
    onCells: association === 'cell',
  };
  const starts = seeds
    ? asOneDataset(workspace, seeds).points
    : seedsInBall(workspace, field, resolved);
  const lines = traceLines(workspace, flow, starts, SIGNS[resolved.direction]);
  const output = joinLines(workspace, field, lines);
  // A point array hides a cell array of the same name.
  if (output.pointData.require(array.name).components === 3) {
    output.pointData.setRole('vectors', array.name);
  }
  return output;
}

export const streamlinesFilter: TreeFilterDefinition<StreamlinesOptions, PolyData> = {
  name: 'streamlines',
  summary: 'Lines that follow a vector field from some seeds',
  options: STREAMLINES_OPTIONS,
  takesTrees: true,
  needsWhole: true,
  resolve: resolveStreamlines,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/**
 * Follows a vector field by adaptive Runge-Kutta steps. Each line is a polyline from its seed, with
 * the input's arrays and `IntegrationTime` on its points, and `SeedIds` and `ReasonForTermination`.
 */
export const streamlines: TreeFilterFunction<StreamlinesOptions, PolyData> =
  filterFunction(streamlinesFilter);
