import { CellType } from './cell-type.ts';
import type { Cells } from './cells.ts';
import type { Dataset } from './dataset.ts';
import { createLattice, firstPointOfCell, type Lattice } from './lattice.ts';

/**
 * A dataset's cells as plain data, which a kernel can read without listing implicit ones. The cells
 * of every grid are quads and hexahedra here, since an image may be turned.
 */
export type CellSource =
  | { readonly explicit: Cells; readonly implicit: undefined }
  | { readonly explicit: undefined; readonly implicit: Lattice };

export function cellSourceOf(dataset: Dataset): CellSource {
  return dataset.kind === 'polygonal' || dataset.kind === 'unstructured'
    ? { explicit: dataset.cells, implicit: undefined }
    : { explicit: undefined, implicit: createLattice(dataset.dimensions, false) };
}

/** Looks at one cell at a time. Its point ids are the `size` entries of `ids` from `start` on. */
export class CellCursor {
  readonly source: CellSource;
  readonly ids: Int32Array;
  cell = -1;
  type: number = CellType.Empty;
  start = 0;
  size = 0;

  constructor(source: CellSource) {
    this.source = source;
    this.ids = source.explicit?.connectivity ?? new Int32Array(8);
  }

  moveTo(cell: number): this {
    const { explicit, implicit } = this.source;
    this.cell = cell;
    if (explicit !== undefined) {
      this.type = explicit.types[cell];
      this.start = explicit.offsets[cell];
      this.size = explicit.offsets[cell + 1] - this.start;
      return this;
    }
    const first = firstPointOfCell(implicit, cell);
    const { cornerOffsets } = implicit;
    this.type = implicit.cellType;
    this.size = cornerOffsets.length;
    for (let k = 0; k < cornerOffsets.length; k++) this.ids[k] = first + cornerOffsets[k];
    return this;
  }
}
