import type { NumberArray } from './array-types.ts';
import { CellType } from './cell-type.ts';
import type { Cells } from './cells.ts';
import type { DataArray } from './data-array.ts';
import type { Dataset } from './dataset.ts';
import { GHOST_ARRAY } from './ghosts.ts';
import { createLattice, firstPointOfCell, type Lattice } from './lattice.ts';

/**
 * A dataset's cells as plain data, which a kernel can read without listing implicit ones. The cells
 * of every grid are quads and hexahedra here, since an image may be turned.
 */
export type CellSource =
  | { readonly explicit: Cells; readonly implicit: undefined; readonly shaping?: Shaping }
  | { readonly explicit: undefined; readonly implicit: Lattice; readonly shaping?: undefined };

/** The cell array that has the degrees of a Lagrange or Bézier cell along r, s and t. */
export const DEGREES_ARRAY = 'HigherOrderDegrees';
/** The point array that makes Bézier cells rational. */
export const WEIGHTS_ARRAY = 'RationalWeights';

/** Whether a dataset would have another shape without the array of this name. */
export function describesCells(name: string): boolean {
  return name === GHOST_ARRAY || name === DEGREES_ARRAY || name === WEIGHTS_ARRAY;
}

/** The arrays that are part of the shape of higher-order cells. */
export interface Shaping {
  readonly degrees: NumberArray | undefined;
  readonly weights: NumberArray | undefined;
}

function shapingOf({ cellData, pointData }: Dataset): Shaping | undefined {
  const numbers = (array: DataArray | undefined, components: number): NumberArray | undefined =>
    array?.components === components && array.type !== 'string' ? array.toNumbers() : undefined;
  const degrees = numbers(cellData.get(DEGREES_ARRAY), 3);
  const weights = numbers(pointData.get(WEIGHTS_ARRAY), 1);
  return (degrees ?? weights) && { degrees, weights };
}

export function cellSourceOf(dataset: Dataset): CellSource {
  return dataset.kind === 'polygonal' || dataset.kind === 'unstructured'
    ? { explicit: dataset.cells, implicit: undefined, shaping: shapingOf(dataset) }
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

/** The type of all the cells from `start` up to `end`, or -1 if they differ. */
export function commonType(types: Uint8Array, start: number, end: number): number {
  const type = types[start];
  const head = Math.min(start + 8 + (-(types.byteOffset + start) & 7), end);
  const tail = end - ((end - head) & 31);
  for (let cell = start; cell < head; cell++) if (types[cell] !== type) return -1;
  for (let cell = tail; cell < end; cell++) if (types[cell] !== type) return -1;
  if (tail === head) return type;
  // The rest go eight at a time, as doubles. No type has the bits of a NaN or of a negative zero.
  const eights = new Float64Array(types.buffer, types.byteOffset + head - 8, (tail - head) / 8 + 1);
  return areAllFirst(eights) ? type : -1;
}

/** For one value and then a multiple of four. */
function areAllFirst(values: Float64Array): boolean {
  const first = values[0];
  for (let i = 1; i < values.length; i += 4) {
    if (values[i] !== first || values[i + 1] !== first) return false;
    if (values[i + 2] !== first || values[i + 3] !== first) return false;
  }
  return true;
}
