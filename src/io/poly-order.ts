import type { Allocate } from '../data/array-types.ts';
import type { Attributes } from '../data/attributes.ts';
import { CellType, cellTypeInfo } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import { CellwrightError } from '../errors.ts';
import { gatherAttributes } from '../filters/output/gather.ts';
import { inlineExecutor } from '../parallel/executor.ts';
import type { IdLists } from './cell-lists.ts';
import { pickLists } from './join-lists.ts';

const [VERTS, LINES, POLYS, STRIPS] = [0, 1, 2, 3];

const LIST_OF_TYPE = new Map<number, number>([
  [CellType.Empty, VERTS],
  [CellType.Vertex, VERTS],
  [CellType.PolyVertex, VERTS],
  [CellType.Line, LINES],
  [CellType.PolyLine, LINES],
  [CellType.Triangle, POLYS],
  [CellType.Quad, POLYS],
  [CellType.Pixel, POLYS],
  [CellType.Polygon, POLYS],
  [CellType.TriangleStrip, STRIPS],
]);

export interface PolyLists {
  /** The vertices, lines, polygons and strips. */
  readonly lists: readonly IdLists[];
  /** The cell data in the order of those lists. */
  readonly cellData: Attributes;
}

/** Sorts cells into the four lists that files keep, and their data with them. */
export function toPolyLists(cells: Cells, cellData: Attributes, allocate: Allocate): PolyLists {
  const { types } = cells;
  const starts = new Int32Array(5);
  const listOf = types.map((type, cell) => LIST_OF_TYPE.get(type) ?? refuse(cell, type));
  let sorted = true;
  for (let cell = 0; cell < types.length; cell++) {
    starts[listOf[cell] + 1]++;
    if (cell > 0 && listOf[cell] < listOf[cell - 1]) sorted = false;
  }
  for (let list = 1; list < 5; list++) starts[list] += starts[list - 1];
  const order = new Int32Array(types.length);
  const next = starts.slice();
  for (let cell = 0; cell < types.length; cell++) order[next[listOf[cell]]++] = cell;
  const lists = [VERTS, LINES, POLYS, STRIPS].map((list) => {
    const picks = order.subarray(starts[list], starts[list + 1]);
    const picked = pickLists(cells, picks, allocate);
    for (let i = 0; i < picks.length; i++) {
      // A pixel lists its corners row by row, and a polygon goes round them.
      if (types[picks[i]] === CellType.Pixel)
        picked.connectivity.subarray(picked.offsets[i] + 2, picked.offsets[i + 1]).reverse();
    }
    return picked;
  });
  return {
    lists,
    cellData: sorted
      ? cellData
      : gatherAttributes({ ...inlineExecutor, allocate }, cellData, order),
  };
}

function refuse(cell: number, type: number): never {
  throw new CellwrightError(
    'unsupported',
    `Cell ${cell} is a ${cellTypeInfo(type)?.name}, but this format holds only vertices, lines and polygons; take the surface first, or write a .vtu`,
  );
}
