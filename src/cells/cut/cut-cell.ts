import { CellType } from '../../data/cell-type.ts';
import type { CellsInit } from '../../data/cells.ts';
import type { CellBuffer } from '../cell-buffer.ts';
import { edgesOfLoop } from '../loops.ts';
import { fixedShapeOf, type Shape, shapeOfCorners } from '../shape.ts';
import { Simplices } from '../split-face.ts';
import { cornerCountOf, type Loop } from '../topology.ts';
import { triangulateCell } from '../triangulate.ts';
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
const SIMPLEX_TYPES = [CellType.Vertex, CellType.Line, CellType.Triangle, CellType.Tetra];

/** A linear cell over some of a cell's points. */
interface Part {
  readonly type: number;
  readonly nodes: Loop;
  readonly shape: Shape;
}

/**
 * Cuts a cell by the rules that the filters follow. A curved one counts as linear between its nodes.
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
  const parts = partsOf(cell);
  const snapped = snap(parts, Float64Array.from(heights), tolerance);
  const numbers = new Map<string, number>();
  const weights: Float64Array[] = [];
  const numberOf = (point: Float64Array): number => {
    const key = point.join();
    if (!numbers.has(key)) numbers.set(key, weights.push(point) - 1);
    return numbers.get(key) as number;
  };
  const pieces = parts.flatMap((part) => cutPart(cell, part, snapped, mode, numberOf));
  const points = Float64Array.from({ length: 3 * weights.length }, (_, at) =>
    weights[Math.floor(at / 3)].reduce(
      (sum, weight, i) => sum + weight * cell.coords[3 * i + (at % 3)],
      0,
    ),
  );
  const faces = pieces.map((piece) => piece.faces);
  const cells: CellsInit = {
    types: pieces.map((piece) => piece.type),
    ...columnsOf(pieces.map((piece) => piece.points)),
  };
  if (faces.flat().length > 0)
    cells.faces = { cellOffsets: offsetsOf(faces), ...columnsOf(faces.flat()) };
  return { points, weights, cells };
}

/** A linear cell itself, or the simplices between the nodes of a curved one. */
function partsOf(cell: CellBuffer): Part[] {
  const { size, coords } = cell;
  const partOf = (type: number, nodes: Loop): Part => {
    const ids = nodes.map((node) => cell.ids[node]);
    const faces = cell.faces.map((face) => face.map((i) => ids[i]));
    return { type, nodes, shape: shapeOfCorners(type, ids, coords, faces) };
  };
  if (cell.element.form !== 'curved') {
    return [partOf(cell.type, [...new Array(cornerCountOf(cell.type, size)).keys()])];
  }
  const simplices = new Simplices();
  triangulateCell(cell, simplices);
  return simplices.toLoops().map((nodes) => partOf(SIMPLEX_TYPES[cell.dimension], nodes));
}

/** @param numberOf Gives the id of the point that has some weights. */
function cutPart(
  { size, coords }: CellBuffer,
  { type, nodes, shape }: Part,
  allHeights: Float64Array,
  mode: CutMode,
  numberOf: (weights: Float64Array) => number,
): { type: number; points: Loop; faces: Loop[] }[] {
  const heights = Float64Array.from(nodes, (node) => allHeights[node]);
  const sides = Array.from(heights, (h) =>
    h < 0 ? BELOW : h > 0 ? ABOVE : h === 0 ? ON : UNDEFINED,
  );
  const isStandard = fixedShapeOf(type) && nodes.length <= MOST_STANDARD_CORNERS;
  const cutPoints = new CutPoints(sides, isStandard ? undefined : { coords, heights });
  const { pieces, centers } = cutShape(shape, cutPoints, mode);
  const weightsOf = (point: number): Float64Array => {
    const weights = new Float64Array(size);
    const members = point < 0 ? centers[~point] : [point];
    for (const member of members) {
      const [a, b] = cutPoints
        .ends(member)
        .map((end) => nodes[end])
        .sort((x, y) => x - y);
      const t = a === b ? 0 : crossingFraction(allHeights[a], allHeights[b]);
      weights[a] += (1 - t) / members.length;
      weights[b] += t / members.length;
    }
    return weights;
  };
  const renumber = (loop: Loop): Loop => loop.map((point) => numberOf(weightsOf(point)));
  return pieces.map(({ type, points, faces = [] }) => ({
    type,
    points: renumber(points),
    faces: faces.map(renumber),
  }));
}

function snap(parts: readonly Part[], heights: Float64Array, tolerance: number): Float64Array {
  const snapped = heights.slice();
  for (const { nodes, shape } of parts) {
    const end = shape.dimension < 2 ? -1 : undefined;
    for (const edge of shape.parts.flatMap((loop) => edgesOfLoop(loop).slice(0, end))) {
      const [a, b] = edge.map((corner) => nodes[corner]);
      if (!(heights[a] * heights[b] < 0)) continue;
      const t = crossingFraction(heights[a], heights[b]);
      if (t < tolerance) snapped[a] = 0;
      else if (1 - t < tolerance) snapped[b] = 0;
    }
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
