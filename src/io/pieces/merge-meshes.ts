import type { FloatArray } from '../../data/array-types.ts';
import type { Cells, PolyhedronFaces } from '../../data/cells.ts';
import { DataArray } from '../../data/data-array.ts';
import type { Dataset } from '../../data/dataset.ts';
import { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import { NO_LISTS } from '../cell-lists.ts';
import { joinLists, joinOffsets, polyCells } from '../join-lists.ts';
import { explicitCells } from '../output/explicit-cells.ts';
import { toPolyLists } from '../poly-order.ts';
import { endToEnd, type MergeContext, mergeArray, mergeAttributes } from './merge-arrays.ts';

function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

/** Appends datasets of any kind, of which there must be one at least. Shared points stay apart, as in VTK. */
export function mergeMeshes(
  datasets: readonly Dataset[],
  kind: 'polygonal' | 'unstructured',
  context: MergeContext,
): PolyData | UnstructuredGrid {
  const having = (count: 'pointCount' | 'cellCount'): readonly Dataset[] => {
    const filled = datasets.filter((dataset) => dataset[count] > 0);
    return filled.length > 0 ? filled : datasets.slice(0, 1);
  };
  const pieces = having('pointCount');
  const pointCounts = pieces.map(({ pointCount }) => pointCount);
  const parts = pieces.map(
    ({ points }) => new DataArray({ name: '', values: points, components: 3 }),
  );
  const points = mergeArray(parts, sum(pointCounts), endToEnd(pointCounts), context.allocate)
    .values as FloatArray;
  const cells = joinCells(pieces, context);
  const whole = new UnstructuredGrid({
    points,
    cells,
    fieldData: datasets[0].fieldData,
    trusted: true,
  });
  mergeAttributes(
    pieces.map(({ pointData }) => pointData),
    whole.pointData,
    whole.pointCount,
    endToEnd(pointCounts),
    context,
  );
  const withCells = having('cellCount');
  const placement = endToEnd(withCells.map(({ cellCount }) => cellCount));
  mergeAttributes(
    withCells.map(({ cellData }) => cellData),
    whole.cellData,
    whole.cellCount,
    placement,
    context,
  );
  if (kind === 'unstructured') return whole;
  // VTK numbers the vertices of all pieces first, then the lines, and so on.
  const { lists, cellData } = toPolyLists(cells, whole.cellData, context.allocate);
  return new PolyData({
    ...whole,
    cells: polyCells(lists, context.allocate),
    cellData,
    trusted: true,
  });
}

function joinCells(pieces: readonly Dataset[], { allocate }: MergeContext): Cells {
  const parts = pieces.map(explicitCells);
  const shifts = [0];
  for (const { pointCount } of pieces) shifts.push(shifts[shifts.length - 1] + pointCount);
  const counts = parts.map(({ types }) => types.length);
  const types = allocate(Uint8Array, sum(counts));
  endToEnd(counts)((piece, _, to) => types.set(parts[piece].types, to));
  const cells = { types, ...joinLists(parts, allocate, shifts) };
  if (!parts.some(({ faces }) => faces)) return cells;
  const faces = parts.map(
    (part): PolyhedronFaces =>
      part.faces ?? { ...NO_LISTS, cellOffsets: new Int32Array(part.offsets.length) },
  );
  const cellOffsets = joinOffsets(
    faces.map((part) => part.cellOffsets),
    allocate,
  );
  return { ...cells, faces: { cellOffsets, ...joinLists(faces, allocate, shifts) } };
}
