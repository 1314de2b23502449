/**
 * Contours and clips of one cell, derived from its topology. Each face is cut on its own; the
 * segments on the faces join into caps, which are the contour; and the caps close what is left of
 * the faces into shells, which are the clip.
 */
import { CellType, simplestCellType } from '../../data/cell-type.ts';
import { reversed, shellsOf, withoutOpposites } from '../loops.ts';
import type { Shape } from '../shape.ts';
import type { Loop } from '../topology.ts';
import { joinSegments, triangulateCap } from './caps.ts';
import { cutFace } from './cut-face.ts';
import { type CutPoints, ON, UNDEFINED } from './cut-points.ts';
import { asStandardCell, coneShell, type Piece } from './fill-shell.ts';

export interface CutMode {
  /** The cells on the kept side, or only the level between the sides, as triangles or polygons. */
  readonly output: 'cells' | 'triangles' | 'polygons';
  /** The level faces away from the kept side. */
  readonly keepBelow: boolean;
}

export interface ShapeCut {
  readonly pieces: Piece[];
  /** New points inside the cell, each the mean of others. Pieces call the nth `~n`. */
  readonly centers: number[][];
}

export function cutShape({ dimension, parts }: Shape, points: CutPoints, mode: CutMode): ShapeCut {
  const isDefined = (part: Loop): boolean => part.every((at) => points.sides[at] !== UNDEFINED);
  if (dimension === 3) return cutSolid(parts.every(isDefined) ? parts : [], points, mode);
  const cutPart = [cutVertex, cutChain, cutPolygon][dimension];
  const usable = dimension === 1 ? parts : parts.filter(isDefined);
  return { pieces: usable.flatMap((part) => cutPart(part, points, mode)), centers: [] };
}

function simplest(dimension: 0 | 1 | 2, points: Loop): Piece {
  return { type: simplestCellType(dimension, points.length), points };
}

function cutVertex(part: Loop, points: CutPoints, { output, keepBelow }: CutMode): Piece[] {
  const [corner] = part;
  const kept =
    output === 'cells' ? points.isBelow(corner) === keepBelow : points.sides[corner] === ON;
  return kept ? [simplest(0, part)] : [];
}

function cutChain(chain: Loop, points: CutPoints, { output, keepBelow }: CutMode): Piece[] {
  const crossings = new Set<number>();
  const runs: number[][] = [];
  for (let k = 1; k < chain.length; k++) {
    const ends = [chain[k - 1], chain[k]];
    if (ends.some((corner) => points.sides[corner] === UNDEFINED)) continue;
    const kept = ends.map((corner) => points.isBelow(corner) === keepBelow);
    if (!kept[0] && !kept[1]) continue;
    if (kept[0] !== kept[1]) {
      const crossing = points.settle(points.crossing(ends[0], ends[1]));
      ends[kept[0] ? 1 : 0] = crossing;
      crossings.add(crossing);
    }
    if (ends[0] === ends[1]) continue;
    const run = runs.at(-1);
    if (run?.at(-1) === ends[0]) run.push(ends[1]);
    else runs.push(ends);
  }
  if (output === 'cells') return runs.map((run) => simplest(1, run));
  return [...crossings].map((crossing) => simplest(0, [crossing]));
}

function cutPolygon(face: Loop, points: CutPoints, { output, keepBelow }: CutMode): Piece[] {
  const { pieces, segments } = cutFace(face, points, keepBelow);
  if (output === 'cells') return pieces.map((piece) => simplest(2, piece));
  return segments
    .map((segment) => segment.map(points.settle))
    .filter(([from, to]) => from !== to)
    .map((segment) => simplest(1, segment));
}

function cutSolid(faces: readonly Loop[], points: CutPoints, mode: CutMode): ShapeCut {
  const { output, keepBelow } = mode;
  const cuts = faces.map((face) => cutFace(face, points, keepBelow));
  // Cells that come with their geometry become polyhedra; the others, standard cells.
  const largestFace = output === 'polygons' || points.geometry ? Infinity : 4;
  const caps = joinSegments(
    cuts.flatMap(({ segments }) => segments),
    points,
  )
    .flatMap((cap) =>
      output === 'triangles' || cap.length > largestFace
        ? triangulateCap(cap, faces, points)
        : [cap],
    )
    .map((cap) => (keepBelow ? reversed(cap) : cap));
  if (output !== 'cells') return { pieces: caps.map((cap) => simplest(2, cap)), centers: [] };

  const walls = cuts.flatMap(({ pieces }, i) =>
    faces[i].length === 4 ? pieces.flatMap((piece) => toQuads(piece, points)) : pieces,
  );
  const cut: ShapeCut = { pieces: [], centers: [] };
  for (const shell of shellsOf(withoutOpposites([...walls, ...caps]))) {
    const members = [...new Set(shell.flat())];
    if (faces.some((face) => members.every((point) => face.includes(point)))) continue;
    const standard = asStandardCell(shell);
    if (standard) cut.pieces.push(standard);
    else if (points.geometry) {
      cut.pieces.push({ type: CellType.Polyhedron, points: members, faces: shell });
    } else cut.pieces.push(...coneShell(shell, ~(cut.centers.push(members) - 1)));
  }
  return cut;
}

/** Splits a pentagon or hexagon that is left of a quad, by the quad's diagonal. */
function toQuads(piece: Loop, points: CutPoints): Loop[] {
  const { length } = piece;
  if (length <= 4) return [piece];
  const start = piece.findIndex(
    (_, k) =>
      !points.isCorner(piece[(k + 1) % length]) && !points.isCorner(piece[(k + 2) % length]),
  );
  const turned = [...piece.slice(start), ...piece.slice(0, start)];
  return [turned.slice(0, 4), [...turned.slice(3), turned[0]]];
}
