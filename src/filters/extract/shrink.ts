import type { FloatArray } from '../../data/array-types.ts';
import type { Cells, PolyhedronFaces } from '../../data/cells.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import { CellwrightError } from '../../errors.ts';
import { numberThat } from '../../options.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { gather, gatherAttributes } from '../output/gather.ts';
import { countUp, meshLike, toMesh } from './copy-listed-cells.ts';

export interface ShrinkOptions {
  /** The size of each cell, as a part of what it was, from 0 to 1. Default: 0.8. */
  factor?: number;
}

const FACTOR = 0.8;

/** The faces over each polyhedron's own copies of its points. */
function separateFaces(executor: Executor, cells: Cells, faces: PolyhedronFaces): PolyhedronFaces {
  const { cellOffsets, offsets } = faces;
  const connectivity = executor.allocate(Int32Array, faces.connectivity.length);
  for (let cell = 0; cell < cells.types.length; cell++) {
    for (let k = offsets[cellOffsets[cell]]; k < offsets[cellOffsets[cell + 1]]; k++) {
      const id = faces.connectivity[k];
      connectivity[k] = cells.connectivity.indexOf(id, cells.offsets[cell]);
      if (connectivity[k] >= 0 && connectivity[k] < cells.offsets[cell + 1]) continue;
      throw new CellwrightError(
        'bad-data',
        `A face of cell ${cell} has point ${id}, which the cell does not list`,
      );
    }
  }
  return { cellOffsets, offsets, connectivity };
}

function run(workspace: Workspace, input: Dataset, factor: number): PolyData | UnstructuredGrid {
  const { cells, points: shared, cellData } = toMesh(workspace, input);
  const { types, offsets, connectivity: ids, faces } = cells;
  const points = gather(workspace, shared, 3, ids);
  workspace.run(shrinkCells, { offsets, points, factor }, types.length);
  return meshLike(input, {
    points,
    cells: {
      types,
      offsets,
      connectivity: countUp(workspace.allocate(Int32Array, ids.length)),
      faces: faces && separateFaces(workspace, cells, faces),
    },
    pointData: gatherAttributes(workspace, input.pointData, ids),
    cellData,
    fieldData: input.fieldData,
    name: input.name,
    sourceCellIds: countUp(workspace.allocate(Int32Array, types.length)),
    trusted: true,
  });
}

const shrinkCells = defineKernel(
  'shrinkCells',
  (args: { offsets: Int32Array; points: FloatArray; factor: number }, start, end) => {
    const { offsets, points, factor } = args;
    for (let cell = start; cell < end; cell++) {
      const stop = 3 * offsets[cell + 1];
      for (let axis = 0, first = 3 * offsets[cell]; axis < 3; axis++, first++) {
        let sum = 0;
        for (let at = first; at < stop; at += 3) sum += points[at];
        const center = sum / (offsets[cell + 1] - offsets[cell]);
        for (let at = first; at < stop; at += 3) points[at] += (1 - factor) * (center - points[at]);
      }
    }
  },
);

export const shrinkFilter: FilterDefinition<ShrinkOptions, PolyData | UnstructuredGrid> = {
  name: 'shrink',
  summary: 'Draws each cell in towards its centre, apart from its neighbours',
  options: {
    factor: {
      kind: 'number',
      only: numberThat('from 0 to 1', (value) => value >= 0 && value <= 1),
      summary: `The size of each cell, as a part of what it was. Default: ${FACTOR}`,
    },
  },
  resolve: (_, { factor = FACTOR }) => ({ factor }),
  run: (input, { factor = FACTOR }, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, factor)),
};

/** Gives each cell its own points, and draws them in towards their mean. */
export const shrink: FilterFunction<ShrinkOptions, PolyData | UnstructuredGrid> =
  filterFunction(shrinkFilter);
