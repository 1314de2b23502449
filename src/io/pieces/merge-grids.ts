import type { FloatArray } from '../../data/array-types.ts';
import { DataArray } from '../../data/data-array.ts';
import { DUPLICATE_CELL, DUPLICATE_POINT, ghostsOf } from '../../data/ghosts.ts';
import { ImageGrid, RectilinearGrid, StructuredGrid } from '../../data/grids.ts';
import { dimensionsOfExtent, type Extent } from '../../data/lattice.ts';
import type { InputFile } from '../input-file.ts';
import { cellExtent, intersectExtents, mapExtent, volumeOf } from './extents.ts';
import { mergeArray, mergeAttributes, type Placement } from './merge-arrays.ts';

export type AnyGrid = ImageGrid | RectilinearGrid | StructuredGrid;

const DUPLICATE = DUPLICATE_POINT | DUPLICATE_CELL;

/** Assembles the grid over `extent` from pieces of one kind, which may overlap and reach beyond it. */
export function mergeGrids(file: InputFile, pieces: readonly AnyGrid[], extent: Extent): AnyGrid {
  const points = placementOf(
    file,
    pieces.map((piece) => piece.extent),
    extent,
    pieces.map(({ pointData }) => ghostsOf(pointData)),
  );
  const whole = createGrid(file, pieces, extent, points);
  mergeAttributes(
    pieces.map(({ pointData }) => pointData),
    whole.pointData,
    whole.pointCount,
    points,
    file,
  );
  const withCells = pieces.filter(
    (piece) => volumeOf(cellExtent(piece.extent, extent)) === piece.cellCount,
  );
  if (withCells.some(({ cellData }) => cellData.size > 0)) {
    const boxes = withCells.map((piece) => cellExtent(piece.extent, extent));
    const cells = placementOf(
      file,
      boxes,
      cellExtent(extent, extent),
      withCells.map(({ cellData }) => ghostsOf(cellData)),
    );
    mergeAttributes(
      withCells.map(({ cellData }) => cellData),
      whole.cellData,
      whole.cellCount,
      cells,
      file,
    );
  }
  return whole;
}

function createGrid(
  file: InputFile,
  pieces: readonly AnyGrid[],
  extent: Extent,
  place: Placement,
): AnyGrid {
  const [first] = pieces;
  const common = { extent, fieldData: first.fieldData };
  const merge = (
    parts: FloatArray[],
    components: number,
    tuples: number,
    placement: Placement,
  ): FloatArray => {
    const arrays = parts.map((values) => new DataArray({ name: '', values, components }));
    return mergeArray(arrays, tuples, placement, file.allocate).values as FloatArray;
  };
  if (first.kind === 'image') {
    return new ImageGrid({
      ...common,
      origin: first.origin,
      spacing: first.spacing,
      direction: first.direction,
    });
  }
  if (first.kind === 'structured') {
    return new StructuredGrid({
      ...common,
      points: merge(
        pieces.map((piece) => piece.points),
        3,
        volumeOf(extent),
        place,
      ),
    });
  }
  const [x, y, z] = (['x', 'y', 'z'] as const).map((key, axis) => {
    const along = (box: Extent): Extent => mapExtent((i) => (i < 2 ? box[2 * axis + i] : 0));
    const placement = placementOf(
      file,
      pieces.map((piece) => along(piece.extent)),
      along(extent),
      [],
    );
    return merge(
      (pieces as RectilinearGrid[]).map((piece) => piece[key]),
      1,
      volumeOf(along(extent)),
      placement,
    );
  });
  return new RectilinearGrid({ ...common, x, y, z });
}

function indexIn(box: Extent, i: number, j: number, k: number): number {
  const [nx, ny] = dimensionsOfExtent(box);
  return i - box[0] + nx * (j - box[2] + ny * (k - box[4]));
}

/** Copies boxes row by row, and refuses boxes that leave a gap. Owners win over their ghosts. */
function placementOf(
  file: InputFile,
  boxes: readonly Extent[],
  whole: Extent,
  marks: readonly (Uint8Array | undefined)[],
): Placement {
  const rows: Placement = (copy) => {
    for (const [piece, box] of boxes.entries()) {
      const [i, iLast, jFirst, jLast, kFirst, kLast] = intersectExtents(box, whole);
      for (let k = kFirst; k <= kLast && i <= iLast; k++) {
        for (let j = jFirst; j <= jLast; j++)
          copy(piece, indexIn(box, i, j, k), indexIn(whole, i, j, k), iLast - i + 1);
      }
    }
  };
  const refuse = (): never => file.fail(`the pieces leave a gap in the extent ${whole.join(' ')}`);
  if (boxes.reduce((sum, box) => sum + volumeOf(box), 0) < volumeOf(whole)) refuse();
  const covered = file.allocate(Uint8Array, volumeOf(whole));
  rows((_, __, to, count) => covered.fill(1, to, to + count));
  if (covered.includes(0)) refuse();

  if (!marks.some(Boolean)) return rows;
  return (copy) => {
    rows(copy);
    rows((piece, from, to, count) => {
      for (let start = 0, end = 0; start < count; start = ++end) {
        while (end < count && !((marks[piece]?.[from + end] ?? 0) & DUPLICATE)) end++;
        if (end > start) copy(piece, from + start, to + start, end - start);
      }
    });
  };
}
