/**
 * A triangle can draw only the part of an edge that lies over it. Where a cell is in many pieces,
 * the slivers beside an edge must therefore know of it too, or it would taper and break up.
 */
import type { Dataset } from '../data/dataset.ts';
import { OUTLINE_UNIT, OUTLINED } from './outline-bits.ts';
import type { ShadedTriangles } from './shade-triangles.ts';

const LARGEST = 32767;
const CHANNELS = 4;
const ALL_HIDDEN = 7;
/** A mesh is in many pieces if this share of its triangles have no side on an edge. */
const LEAST_INNER_SHARE = 0.02;
/** Word of an edge spreads this part of its cell's width. A line that is so wide has faded. */
const REACH = 1 / 16;
const MOST_SWEEPS = 32;
/** A true distance has a slope of 1. One much steeper, across a sliver, would draw a false line. */
const STEEPEST = 2;
const NONE = -1;

/** A side of a triangle goes by the corner that it starts from. */
interface Sheet extends ShadedTriangles {
  readonly positions: Float32Array;
  /** For each triangle, a number for its whole cell. */
  readonly wholes: Int32Array;
  /** For each point, the first of its list of ends: twice a drawn side, plus 1 for its far end. */
  readonly heads: Int32Array;
  readonly links: Int32Array;
}

/**
 * For each corner, its distances from up to four nearby edges of its whole cell, in widths of that
 * cell. There are none for a mesh whose cells are in few pieces.
 */
export function outlineCells(
  { pointCount, pointData, wholeCellIds }: Dataset,
  triangles: ShadedTriangles & { positions: Float32Array },
): Int16Array | undefined {
  const { pointIds, cellIds, shading, positions } = triangles;
  if (!wholeCellIds) return undefined;
  // A scene's refined surface has normals, and may have only a few cells that are in pieces.
  const isRefined = pointData.getRole('normals') !== undefined;
  if (!isRefined && countInner(shading) <= LEAST_INNER_SHARE * cellIds.length) return undefined;
  const numbers = new Map<number, number>();
  const wholes = cellIds.map((cell) => {
    const id = wholeCellIds[cell];
    return numbers.get(id) ?? numbers.set(id, numbers.size).size - 1;
  });
  const heads = new Int32Array(pointCount).fill(NONE);
  const links = new Int32Array(2 * pointIds.length);
  for (let end = 0; end < links.length; end++) {
    const side = end >> 1;
    if (!isDrawn(shading, side)) continue;
    const point = pointIds[end & 1 ? following(side) : side];
    links[end] = heads[point];
    heads[point] = end;
  }
  const sheet = { pointIds, cellIds, shading, positions, wholes, heads, links };
  const widths = measureWidths(sheet, numbers.size);
  return measureCorners(sheet, findNearest(sheet, widths), widths);
}

function countInner(shading: Int16Array): number {
  let count = 0;
  for (let at = 3; at < shading.length; at += 12) {
    if ((shading[at] & shading[at + 4]) === ALL_HIDDEN) count++;
  }
  return count;
}

function following(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

function isDrawn(shading: Int16Array, side: number): boolean {
  return (shading[4 * side + 3] & (1 << ((side + 2) % 3))) === 0;
}

function lengthOf(positions: Float32Array, a: number, b: number): number {
  let sum = 0;
  for (let k = 0; k < 3; k++) sum += (positions[3 * a + k] - positions[3 * b + k]) ** 2;
  return Math.sqrt(sum);
}

/** From a corner to a side that is made `beyond` its lengths longer at each end. NaN if it has none. */
function distanceFrom(
  positions: Float32Array,
  side: number,
  corner: number,
  beyond: number,
): number {
  const a = 3 * side;
  const b = 3 * following(side);
  const c = 3 * corner;
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  const along = (ux * vx + uy * vy + uz * vz) / (ux * ux + uy * uy + uz * uz);
  const t = Math.min(Math.max(along, -beyond), 1 + beyond);
  return Math.sqrt((vx - t * ux) ** 2 + (vy - t * uy) ** 2 + (vz - t * uz) ** 2);
}

/** Of a value over a triangle, given its rise from the first corner to each of the others. */
function slopeOf(positions: Float32Array, first: number, toB: number, toC: number): number {
  let sum = 0;
  for (let k = 3 * first; k < 3 * first + 3; k++) {
    sum += (toB * (positions[k + 6] - positions[k]) - toC * (positions[k + 3] - positions[k])) ** 2;
  }
  return Math.sqrt(sum) / (2 * areaOf(positions, first));
}

function areaOf(positions: Float32Array, first: number): number {
  const height = distanceFrom(positions, first, first + 2, Infinity) || 0;
  return (height * lengthOf(positions, first, first + 1)) / 2;
}

/** Four times each whole cell's area over the length of its edges, which for a square is its side. */
function measureWidths({ positions, shading, wholes }: Sheet, count: number): Float64Array {
  const areas = new Float64Array(count);
  const rims = new Float64Array(count);
  for (let triangle = 0, first = 0; triangle < wholes.length; triangle++, first += 3) {
    areas[wholes[triangle]] += areaOf(positions, first);
    for (let side = first; side < first + 3; side++) {
      if (isDrawn(shading, side))
        rims[wholes[triangle]] += lengthOf(positions, side, following(side));
    }
  }
  return areas.map((area, whole) => (4 * area) / rims[whole]);
}

/** For each point that is on no edge, the nearest drawn side that its neighbours know of. */
interface Nearest {
  readonly sides: Int32Array;
  readonly distances: Float32Array;
}

function findNearest(sheet: Sheet, widths: Float64Array): Nearest {
  const { pointIds, positions, wholes, heads, links } = sheet;
  const sides = new Int32Array(heads.length).fill(NONE);
  const distances = new Float32Array(heads.length);
  /** For each point, the last sweep in which it has news for its neighbours. */
  const news = new Uint8Array(heads.length);
  let [sweep, last] = [0, 0];
  const offerAll = (corner: number, point: number): void => {
    for (let end = heads[point]; end !== NONE; end = links[end]) offer(corner, end >> 1);
  };
  const offer = (corner: number, side: number): void => {
    const point = pointIds[corner];
    const whole = wholes[(corner / 3) | 0];
    if (side === NONE || side === sides[point] || wholes[(side / 3) | 0] !== whole) return;
    const distance = Math.fround(distanceFrom(positions, side, corner, 0));
    if (!(distance < (sides[point] === NONE ? Infinity : distances[point]))) return;
    distances[point] = distance;
    sides[point] = side;
    if (distance < REACH * widths[whole]) news[point] = last = sweep + 1;
  };
  for (; sweep <= Math.min(last, MOST_SWEEPS); sweep++) {
    for (let corner = 0; corner < pointIds.length; corner++) {
      const neighbour = pointIds[following(corner)];
      if (news[neighbour] < sweep || heads[pointIds[corner]] !== NONE) continue;
      const point = pointIds[corner];
      let side = sides[point];
      if (news[neighbour] > 0) offer(corner, sides[neighbour]);
      offerAll(corner, neighbour);
      // A sliver may meet an edge far from the nearest place, so the edge is followed.
      while (side !== sides[point]) {
        side = sides[point];
        offerAll(corner, pointIds[side]);
        offerAll(corner, pointIds[following(side)]);
      }
    }
  }
  return { sides, distances };
}

function measureCorners(sheet: Sheet, nearest: Nearest, widths: Float64Array): Int16Array {
  const { pointIds, positions, shading, wholes, heads, links } = sheet;
  const outlines = new Int16Array(CHANNELS * pointIds.length).fill(LARGEST);
  const chosen = new Int32Array(CHANNELS);
  let count = 0;
  // The line through a side of a hollow edge runs on into the cell, where it must not be drawn.
  const measure = (side: number, corner: number): number =>
    Math.max(
      distanceFrom(positions, side, corner, Infinity),
      nearest.distances[pointIds[corner]] / 2,
    );
  const add = (first: number, side: number): void => {
    const whole = wholes[first / 3];
    if (side === NONE || count === CHANNELS || wholes[(side / 3) | 0] !== whole) return;
    for (let i = 0; i < count; i++) if (chosen[i] === side) return;
    const a = measure(side, first);
    const b = measure(side, first + 1);
    const c = measure(side, first + 2);
    const scale = Math.min(OUTLINE_UNIT / widths[whole], LARGEST / Math.max(a, b, c));
    if (!(scale * Math.max(a, b, c) >= 1)) return;
    if (side - (side % 3) !== first && !(slopeOf(positions, first, b - a, c - a) < STEEPEST))
      return;
    const at = CHANNELS * first + count;
    outlines[at] = Math.round(scale * a);
    outlines[at + CHANNELS] = Math.round(scale * b);
    outlines[at + 2 * CHANNELS] = Math.round(scale * c);
    chosen[count++] = side;
  };
  for (let first = 0; first < pointIds.length; first += 3) {
    count = 0;
    for (let side = first; side < first + 3; side++) if (isDrawn(shading, side)) add(first, side);
    for (let corner = first; corner < first + 3; corner++) {
      const point = pointIds[corner];
      for (let end = heads[point]; end !== NONE; end = links[end]) add(first, end >> 1);
      add(first, nearest.sides[point]);
      shading[4 * corner + 3] |= OUTLINED;
    }
  }
  return outlines;
}
