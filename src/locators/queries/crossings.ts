/** Every place where a segment passes into or out of something. */
import { createFrame, evaluateTangents } from '../../cells/mapping.ts';
import { polygonNormal } from '../../cells/polygon.ts';
import { solidContains } from '../../cells/position.ts';
import { cross, dot, type Numbers, squaredReach } from '../../cells/vectors.ts';
import { diagonalOfBounds } from '../../data/bounds.ts';
import { boxesOverlap } from '../box.ts';
import type { Structure } from '../structure.ts';
import type { Segment } from './segment.ts';

export interface Crossing {
  readonly cell: number;
  readonly dimension: number;
  readonly t: number;
  readonly entering: boolean;
}

/** How far past a hit the search for the next begins, as a part of the cell's size. */
const STEP_PAST = 1e-6;
const MOST_HITS_IN_A_CELL = 2 ** 16;

const tangents = createFrame();
const normal = new Float64Array(3);
const parametricCoords = new Float64Array(3);

function lengthOf({ along }: Segment): number {
  return Math.sqrt(dot(along, along));
}

/** Each place where the segment meets the loaded cell, which may be concave, curved or a strip. */
function meetAgain(segment: Segment, first: number): number[] {
  const { coords, size, dimension } = segment.reader.buffer;
  const rounding = 2 ** 10 * Number.EPSILON * Math.sqrt(dot(coords, coords));
  const step = (STEP_PAST * Math.sqrt(squaredReach(coords, size)) + rounding) / lengthOf(segment);
  const found = [first];
  while (dimension > 1 && found.length < MOST_HITS_IN_A_CELL) {
    const from = found[found.length - 1] + step;
    if (!(from < 1) || !segment.meetLoaded(segment.pointAt(from), segment.end)) break;
    const ahead = segment.position.t * (1 - from);
    if (ahead > step) found.push(from + ahead);
    else {
      // The segment runs along the boundary, so what is left to find is where it leaves a solid.
      if (dimension === 3 && segment.meetLoaded(segment.end, segment.start)) {
        found.push(1 - segment.position.t);
      }
      break;
    }
  }
  return found;
}

function holdsAt(segment: Segment, t: number): boolean {
  return solidContains(segment.reader.buffer, segment.pointAt(t), parametricCoords);
}

function meetsFront(segment: Segment, cell: number, t: number): boolean {
  const { position, reader } = segment;
  const { buffer } = reader;
  segment.place(cell, t);
  if (buffer.element.form === 'free') polygonNormal(buffer.coords, buffer.size, normal);
  else {
    evaluateTangents(buffer, position.parametricCoords, tangents, position.subId);
    cross(tangents[0], tangents[1], normal);
  }
  // Every other triangle of a strip is listed the wrong way round.
  return dot(normal, segment.along) * (position.subId & 1 ? -1 : 1) < 0;
}

/** In order along the segment. Surface cells that are crossed where they join count once. */
export function findCrossings(segment: Segment, start: Numbers, end: Numbers): Crossing[] {
  const found: Crossing[] = [];
  segment.each(start, end, (cell) => {
    const first = segment.meet(cell);
    if (first > 1 || !segment.reader.load(cell)) return;
    const { dimension } = segment.reader.buffer;
    const places = meetAgain(segment, first);
    for (const [i, t] of places.entries()) {
      const next = places[i + 1] ?? 1;
      const entering =
        dimension === 3
          ? (i === 0 || t < 1) && holdsAt(segment, (t + next) / 2)
          : dimension < 2 || meetsFront(segment, cell, t);
      found.push({ cell, dimension, t, entering });
    }
  });
  const rounding = 1 + Math.sqrt(dot(segment.start, segment.start)) / lengthOf(segment);
  return orderCrossings(found, 2 ** 10 * Number.EPSILON * rounding);
}

/** Of those in one place, the ones that leave come first. */
function orderCrossings(found: Crossing[], together: number): Crossing[] {
  found.sort((a, b) => a.t - b.t);
  const ordered: Crossing[] = [];
  for (let start = 0, end = 1; start < found.length; start = end++) {
    while (end < found.length && found[end].t - found[start].t <= together) end++;
    const { t } = found[start];
    const group = found.slice(start, end);
    group.sort((a, b) => Number(a.entering) - Number(b.entering) || a.cell - b.cell);
    const senses = new Set<boolean>();
    for (const crossing of group) {
      if (crossing.dimension === 2 && senses.has(crossing.entering)) continue;
      if (crossing.dimension === 2) senses.add(crossing.entering);
      ordered.push({ ...crossing, t });
    }
  }
  return ordered;
}

/** Of unit length or more, and along nothing that a mesh is likely to follow. */
const WAYS_OUT = [
  [0.8317, 0.4723, 0.3119],
  [-0.3803, 0.8609, -0.3571],
  [0.2713, -0.4337, -0.8707],
];

/** Whether most ways out from a point cross the surface cells an odd number of times. */
export function isEnclosed(segment: Segment, x: Numbers, { bounds }: Structure): boolean {
  if (!boxesOverlap([x[0], x[0], x[1], x[1], x[2], x[2]], bounds)) return false;
  const length = 2 * diagonalOfBounds(bounds);
  const odd = WAYS_OUT.filter((way) => {
    const end = way.map((part, axis) => x[axis] + length * part);
    const crossings = findCrossings(segment, x, end);
    return crossings.filter(({ dimension }) => dimension === 2).length % 2 === 1;
  });
  return 2 * odd.length > WAYS_OUT.length;
}

/** The cells that a segment touches or lies in, in the order that it comes to them. */
export function cellsAlongSegment(segment: Segment, start: Numbers, end: Numbers): Int32Array {
  const found: { cell: number; t: number }[] = [];
  const { reader } = segment;
  segment.each(start, end, (cell) => {
    const holdsStart = reader.load(cell) && reader.buffer.dimension === 3 && holdsAt(segment, 0);
    const t = holdsStart ? 0 : segment.meet(cell);
    if (t <= 1) found.push({ cell, t });
  });
  found.sort((a, b) => a.t - b.t || a.cell - b.cell);
  return Int32Array.from(found, ({ cell }) => cell);
}
