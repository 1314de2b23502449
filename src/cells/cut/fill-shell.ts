import { CellType } from '../../data/cell-type.ts';
import { loopKey, reversed } from '../loops.ts';
import { faceLoopsOf, type Loop } from '../topology.ts';

/** A cell that a cut gives, over the numbers of `CutPoints`. */
export interface Piece {
  readonly type: number;
  readonly points: readonly number[];
  /** A polyhedron's faces. */
  readonly faces?: readonly Loop[];
}

/** By the number of corners of the base. */
const CONES: Readonly<Record<number, number>> = { 3: CellType.Tetra, 4: CellType.Pyramid };
const PRISMS: Readonly<Record<number, number>> = {
  3: CellType.Wedge,
  4: CellType.Hexahedron,
  5: CellType.PentagonalPrism,
  6: CellType.HexagonalPrism,
};

/** The standard cell that has just these faces, if there is one. */
export function asStandardCell(shell: readonly Loop[]): Piece | undefined {
  if (shell.length > 8) return undefined;
  const keys = new Set(shell.map(loopKey));
  for (const face of shell) {
    const others = [...new Set(shell.flat())].filter((point) => !face.includes(point));
    const type = (others.length === 1 ? CONES : PRISMS)[face.length];
    const faces = faceLoopsOf(type);
    if (faces?.length !== shell.length) continue;
    // Only a wedge lists its base winding outwards.
    const base = type === CellType.Wedge ? face : reversed(face);
    const tops = others.length === 1 ? others : base.map((point) => over(point, face, shell));
    const points = [...base, ...tops];
    if (faces.every((loop) => keys.has(loopKey(loop.map((corner) => points[corner]))))) {
      return { type, points };
    }
  }
  return undefined;
}

/** A neighbour of a point that is not in the base, or -1. */
function over(point: number, base: Loop, shell: readonly Loop[]): number {
  for (const face of shell) {
    const next = face[(face.indexOf(point) + 1) % face.length];
    if (face.includes(point) && !base.includes(next)) return next;
  }
  return -1;
}

/** A tetrahedron or a pyramid on each face, all meeting at a point inside. */
export function coneShell(shell: readonly Loop[], apex: number): Piece[] {
  return shell.map((face) => ({ type: CONES[face.length], points: [...reversed(face), apex] }));
}
