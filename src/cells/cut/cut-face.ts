import { simpleLoops } from '../loops.ts';
import { isConcave } from '../polygon.ts';
import type { Loop } from '../topology.ts';
import type { CutPoints } from './cut-points.ts';

export interface FaceCut {
  /** What is left of the face on the kept side. */
  readonly pieces: Loop[];
  /** The level across the face, between unsettled crossings, with the higher side on the right. */
  readonly segments: [from: number, to: number][];
}

interface Crossing {
  readonly point: number;
  /** The place in the face of the corner that follows it. */
  readonly next: number;
  readonly rising: boolean;
}

/** Cuts one polygon. The result depends on nothing else, so both cells that share it agree. */
export function cutFace(face: Loop, points: CutPoints, keepBelow: boolean): FaceCut {
  const crossings = face.flatMap((corner, k): Crossing[] => {
    const next = (k + 1) % face.length;
    const rising = points.isBelow(corner);
    if (rising === points.isBelow(face[next])) return [];
    return [{ point: points.crossing(corner, face[next]), next, rising }];
  });
  if (crossings.length === 0) {
    return { pieces: points.isBelow(face[0]) === keepBelow ? [face] : [], segments: [] };
  }
  const count = crossings.length;
  // Where the signs leave a choice, each run of corners above the level is cut off alone.
  const partners =
    pairAlongLine(face, crossings, points) ??
    crossings.map(({ rising }, i) => (rising ? i + 1 : i + count - 1) % count);

  const pieces: Loop[] = [];
  const walked = new Set<number>();
  for (const [first, { rising }] of crossings.entries()) {
    if (rising === keepBelow) continue;
    const piece: number[] = [];
    for (let entry = first; !walked.has(entry); entry = partners[(entry + 1) % count]) {
      walked.add(entry);
      const exit = crossings[(entry + 1) % count];
      piece.push(crossings[entry].point);
      for (let k = crossings[entry].next; k !== exit.next; k = (k + 1) % face.length) {
        piece.push(face[k]);
      }
      piece.push(exit.point);
    }
    pieces.push(...simpleLoops(piece.map(points.settle)));
  }
  const segments = crossings.flatMap(({ point, rising }, i): FaceCut['segments'] =>
    rising ? [[point, crossings[partners[i]].point]] : [],
  );
  return { pieces, segments };
}

/**
 * A straight cut enters and leaves a concave face by turns. Returns each crossing's partner by that
 * rule, or nothing if the face is convex or the crossings do not fit it.
 */
function pairAlongLine(face: Loop, crossings: Crossing[], points: CutPoints): number[] | undefined {
  if (crossings.length <= 2 || !points.geometry) return undefined;
  if (!isConcave(points.coordsOf(face), face.length)) return undefined;
  const coords = points.coordsOf(crossings.map(({ point }) => point));
  const axes = [0, 1, 2].map((axis) => crossings.map((_, i) => coords[3 * i + axis]));
  const spread = (values: number[]): number =>
    values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  const along = axes.reduce((a, b) => (spread(b) > spread(a) ? b : a));
  // Sorting the two kinds apart pairs them rightly even where two crossings coincide.
  const [rising, falling] = [true, false].map((kind) =>
    [...crossings.keys()]
      .filter((i) => crossings[i].rising === kind)
      .sort((i, j) => along[i] - along[j]),
  );
  const partners: number[] = new Array(crossings.length);
  for (const [rank, i] of rising.entries()) {
    partners[i] = falling[rank];
    partners[falling[rank]] = i;
  }
  const open: number[] = [];
  for (const [i, partner] of partners.entries()) {
    if (partner > i) open.push(i);
    else if (open.pop() !== partner) return undefined;
  }
  return partners;
}
