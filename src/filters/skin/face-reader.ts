import { cornerCountOf, faceLoopsOf } from '../../cells/topology.ts';
import { CellType, cellTypeInfo, simplestCellType } from '../../data/cell-type.ts';
import type { Cells, PolyhedronFaces } from '../../data/cells.ts';

/** For each cell type, 1 if it is a solid. */
export const IS_SOLID = Uint8Array.from({ length: 256 }, (_, type) =>
  Number(cellTypeInfo(type)?.dimension === 3),
);

/** Stands for a face's index where a cell of lower dimension is its own skin. */
export const WHOLE_CELL = -1;

/** Reads the faces of cells into `ids`, one at a time. */
export class FaceReader {
  ids = new Int32Array(16);
  /** The cell type of what was last read. */
  type: number = CellType.Empty;
  readonly #cells: Cells;

  constructor(cells: Cells) {
    this.#cells = cells;
  }

  /** Of a solid cell. */
  faceCount(cell: number): number {
    const { types, faces } = this.#cells;
    const loops = faceLoopsOf(types[cell]);
    if (loops !== undefined) return loops.length;
    return faces ? faces.cellOffsets[cell + 1] - faces.cellOffsets[cell] : 0;
  }

  /** Returns the number of corners, without repeats, or 0 for a face that has collapsed. */
  read(cell: number, face: number): number {
    if (face === WHOLE_CELL) return this.#readWhole(cell);
    const loops = faceLoopsOf(this.#cells.types[cell]);
    const listed = loops ? this.#readLoop(cell, loops[face]) : this.#readListed(cell, face);
    const { ids } = this;
    let size = 0;
    for (let k = 0; k < listed; k++)
      if (size === 0 || ids[k] !== ids[size - 1]) ids[size++] = ids[k];
    if (size > 1 && ids[size - 1] === ids[0]) size--;
    if (size < 3 || (size === 4 && (ids[0] === ids[2] || ids[1] === ids[3]))) return 0;
    this.type = simplestCellType(2, size);
    return size;
  }

  #readLoop(cell: number, loop: readonly number[]): number {
    const { offsets, connectivity } = this.#cells;
    for (let k = 0; k < loop.length; k++) this.ids[k] = connectivity[offsets[cell] + loop[k]];
    return loop.length;
  }

  #readListed(cell: number, face: number): number {
    const { cellOffsets, offsets, connectivity } = this.#cells.faces as PolyhedronFaces;
    const at = cellOffsets[cell] + face;
    return this.#copy(connectivity, offsets[at], offsets[at + 1] - offsets[at]);
  }

  #readWhole(cell: number): number {
    const { types, offsets, connectivity } = this.#cells;
    const type = types[cell];
    const loops = faceLoopsOf(type);
    this.type = type === CellType.Pixel ? CellType.Quad : (cellTypeInfo(type)?.linearType ?? type);
    if (loops) return this.#readLoop(cell, loops[0]);
    const size = cornerCountOf(type, offsets[cell + 1] - offsets[cell]);
    return this.#copy(connectivity, offsets[cell], size);
  }

  #copy(from: Int32Array, start: number, size: number): number {
    if (size > this.ids.length) this.ids = new Int32Array(2 * size);
    for (let k = 0; k < size; k++) this.ids[k] = from[start + k];
    return size;
  }
}
