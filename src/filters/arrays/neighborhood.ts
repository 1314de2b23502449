import { CellCursor, type CellSource } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Lattice } from '../../data/lattice.ts';
import type { Links } from '../../data/links.ts';

/** Plain data that says which points each cell has, or which cells each point has. */
export interface Incidence {
  readonly of: 'cell' | 'point';
  readonly cells: CellSource;
  /** For the points of a mesh. Those of a grid need none. */
  readonly links: Links | undefined;
}

/** The neighbours of the items from `first` up to `last`, if they can be read just as they lie. */
export function storedLists(
  { of, cells, links }: Incidence,
  first: number,
  last: number,
): { offsets: Int32Array; ids: Int32Array } | undefined {
  if (of === 'point') return links && { offsets: links.offsets, ids: links.cells };
  const { explicit } = cells;
  if (!explicit || explicit.types.subarray(first, last).includes(CellType.Empty)) return undefined;
  return { offsets: explicit.offsets, ids: explicit.connectivity };
}

/** Looks at one item at a time. Its neighbours are the entries of `ids` from `start` up to `end`. */
export class Neighborhood {
  ids: Int32Array = new Int32Array(8);
  start = 0;
  end = 0;
  readonly #incidence: Incidence;
  readonly #cursor: CellCursor;
  /** Holds neighbours that are stored nowhere else. */
  readonly #own: Int32Array = this.ids;

  constructor(incidence: Incidence) {
    this.#incidence = incidence;
    this.#cursor = new CellCursor(incidence.cells);
  }

  moveTo(item: number): this {
    const { of, cells, links } = this.#incidence;
    if (of === 'cell') {
      const { ids, start, size, type } = this.#cursor.moveTo(item);
      return this.#view(ids, start, type === CellType.Empty ? start : start + size);
    }
    if (links) this.#view(links.cells, links.offsets[item], links.offsets[item + 1]);
    else if (cells.implicit) this.#listCellsRound(cells.implicit, item);
    return this;
  }

  #view(ids: Int32Array, start: number, end: number): this {
    this.ids = ids;
    this.start = start;
    this.end = end;
    return this;
  }

  #listCellsRound({ dimensions, cellDimensions }: Lattice, point: number): void {
    const row = (point / dimensions[0]) | 0;
    const z = (row / dimensions[1]) | 0;
    const y = row - z * dimensions[1];
    const x = point - row * dimensions[0];
    const nx = cellDimensions[0];
    const ny = cellDimensions[1];
    const own = this.#own;
    let count = 0;
    for (let k = Math.max(z - 1, 0); k <= z && k < cellDimensions[2]; k++) {
      for (let j = Math.max(y - 1, 0); j <= y && j < ny; j++) {
        const first = nx * (j + ny * k);
        if (x > 0) own[count++] = first + x - 1;
        if (x < nx) own[count++] = first + x;
      }
    }
    this.#view(own, 0, count);
  }
}
