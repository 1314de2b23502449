import { CellwrightError } from '../errors.ts';
import type { FloatArray } from './array-types.ts';
import { CellType, cellTypeInfo } from './cell-type.ts';
import { type Cells, type CellsInit, checkCells, toCells } from './cells.ts';
import { DatasetBase, type DatasetInit, toPoints } from './dataset-base.ts';

export interface MeshInit extends DatasetInit {
  /** x, y, z triples. A `Float32Array` or `Float64Array` is used without a copy. */
  points: ArrayLike<number>;
  /** Default: no cells. */
  cells?: CellsInit;
  /** @internal Skips the check of every cell, for cells that a filter has just made. */
  trusted?: boolean;
}

const NO_CELLS: CellsInit = { types: [], connectivity: [] };

/** A dataset that lists its points and its cells. */
export abstract class Mesh extends DatasetBase {
  readonly points: FloatArray;
  readonly cells: Cells;

  constructor(init: MeshInit) {
    const points = toPoints(init.points);
    const cells = toCells(init.cells ?? NO_CELLS);
    if (!init.trusted) checkCells(cells, points.length / 3);
    super(points.length / 3, cells.types.length, init);
    this.points = points;
    this.cells = cells;
  }

  protected cellTypeAt(id: number): CellType {
    return this.cells.types[id] as CellType;
  }

  protected cellPointIdsAt(id: number): number[] {
    const { offsets, connectivity } = this.cells;
    return Array.from(connectivity.subarray(offsets[id], offsets[id + 1]));
  }
}

/** Cells of any type, in any mix. */
export class UnstructuredGrid extends Mesh {
  readonly kind = 'unstructured';
}

/** Vertices, lines, polygons and triangle strips, in any order. */
export class PolyData extends Mesh {
  readonly kind = 'polygonal';

  constructor(init: MeshInit) {
    super(init);
    if (init.trusted) return;
    const { types } = this.cells;
    const cell = types.findIndex((type) => type > CellType.Quad || type === CellType.Pixel);
    if (cell < 0) return;
    throw new CellwrightError(
      'bad-data',
      `Cell ${cell} is a ${cellTypeInfo(types[cell])?.name}, which needs an UnstructuredGrid`,
    );
  }
}
