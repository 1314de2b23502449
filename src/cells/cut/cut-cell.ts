import type { CellsInit } from '../../data/cells.ts';
import type { CellBuffer } from '../cell-buffer.ts';
import { edgesOfLoop } from '../loops.ts';
import { fixedShapeOf, type Shape, shapeOfCorners } from '../shape.ts';
import { cornerCountOf, type Loop } from '../topology.ts';
import type { Numbers } from '../vectors.ts';
import { ABOVE, BELOW, CutPoints, crossingFraction, ON, UNDEFINED } from './cut-points.ts';
import { type CutMode, cutShape } from './cut-shape.ts';

/** What is cut from one cell. `new UnstructuredGrid(cut)` makes a dataset of it. */
export interface CellCut {
  /** The x, y and z of each point. */
  readonly points: Float64Array;
  /** For each point, a weight for each point of the cell, with which to interpolate any field. */
  readonly weights: readonly Float64Array[];
  readonly cells: CellsInit;
}

const MOST_STANDARD_CORNERS = 8;

/**
 * Cuts a cell by the rules that the filters follow.
 *
 * @param heights Each point's height over the level.
 * @param tolerance A crossing this near a corner, as a fraction of its edge, moves onto the corner.
 */
export function cutCell(
  cell: CellBuffer,
  heights: Numbers,
  mode: CutMode,
  tolerance: number,
): CellCut {
  const { type, size, coords } = cell;
  const ids = Array.from(cell.ids.subarray(0, cornerCountOf(type, size)));
  const shape = shapeOfCorners(
    type,
    ids,
    coords,
    cell.faces.map((face) => face.map((i) => ids[i])),
  );
  const snapped = snap(
    shape,
    Float64Array.from(ids, (_, i) => heights[i]),
    tolerance,
  );
  const sides = Array.from(snapped, (h) =>
    h < 0 ? BELOW : h > 0 ? ABOVE : h === 0 ? ON : UNDEFINED,
  );
  const isStandard = fixedShapeOf(type) && ids.length <= MOST_STANDARD_CORNERS;
  const cutPoints = new CutPoints(sides, isStandard ? undefined : { coords, heights: snapped });
  const { pieces, centers } = cutShape(shape, cutPoints, mode);

  const weightsOf = (point: number): Float64Array => {
    const weights = new Float64Array(size);
    const members = point < 0 ? centers[~point] : [point];
    for (const [a, b] of members.map((member) => cutPoints.ends(member))) {
      const t = a === b ? 0 : crossingFraction(snapped[a], snapped[b]);
      weights[a] += (1 - t) / members.length;
      weights[b] += t / members.length;
    }
    return weights;
  };
  const used = [...new Set(pieces.flatMap((piece) => piece.points))];
  const renumber = (loop: Loop): Loop => loop.map((point) => used.indexOf(point));
  const weights = used.map(weightsOf);
  const points = Float64Array.from({ length: 3 * used.length }, (_, at) =>
    weights[Math.floor(at / 3)].reduce(
      (sum, weight, i) => sum + weight * coords[3 * i + (at % 3)],
      0,
    ),
  );
  const faces = pieces.map((piece) => (piece.faces ?? []).map(renumber));
  const cells: CellsInit = {
    types: pieces.map((piece) => piece.type),
    ...columnsOf(pieces.map((piece) => renumber(piece.points))),
  };
  if (faces.flat().length > 0)
    cells.faces = { cellOffsets: offsetsOf(faces), ...columnsOf(faces.flat()) };
  return { points, weights, cells };
}

function snap({ dimension, parts }: Shape, heights: Float64Array, tolerance: number): Float64Array {
  const snapped = heights.slice();
  const edges = parts.flatMap((part) => edgesOfLoop(part).slice(0, dimension < 2 ? -1 : undefined));
  for (const [a, b] of edges) {
    if (!(heights[a] * heights[b] < 0)) continue;
    const t = crossingFraction(heights[a], heights[b]);
    if (t < tolerance) snapped[a] = 0;
    else if (1 - t < tolerance) snapped[b] = 0;
  }
  return snapped;
}

function offsetsOf(lists: readonly (readonly unknown[])[]): number[] {
  const offsets = [0];
  for (const [i, list] of lists.entries()) offsets.push(offsets[i] + list.length);
  return offsets;
}

function columnsOf(loops: readonly Loop[]): { offsets: number[]; connectivity: number[] } {
  return { offsets: offsetsOf(loops), connectivity: loops.flat() };
}
