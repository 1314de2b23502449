import { CellBuffer } from '../../cells/cell-buffer.ts';
import type { NumberArray } from '../../data/array-types.ts';
import { CellCursor, type CellSource } from '../../data/cell-source.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import type { PointSource } from '../../data/point-source.ts';
import type { Executor } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { presentCells } from '../output/present-cells.ts';

/** A dataset's shape, as a kernel reads it. Blanked cells are empty. */
export interface Geometry {
  readonly cells: CellSource;
  readonly points: PointSource;
}

export function geometryOf(executor: Executor, dataset: Dataset): Geometry {
  return { cells: presentCells(executor, dataset), points: pointSourceOf(dataset) };
}

/** Loads the cells of a geometry into one buffer. */
export class CellReader {
  readonly cursor: CellCursor;
  readonly #points: PointSource;
  readonly #buffer = new CellBuffer();

  constructor({ cells, points }: Geometry) {
    this.cursor = new CellCursor(cells);
    this.#points = points;
  }

  read(cell: number): CellBuffer {
    return this.#buffer.load(this.cursor.moveTo(cell), this.#points);
  }
}

/** Values of any type as doubles that every thread can read. */
export function toDoubles(workspace: Workspace, values: NumberArray): Float64Array {
  const doubles = workspace.scratch(Float64Array, values.length);
  doubles.set(values);
  return doubles;
}
