/**
 * Tetrahedra for a solid that no corner sees the whole of. Tetrahedra are carved from its shell one
 * by one, until what is left is empty or can be seen from a new point inside. The shell's own
 * triangles are never split, so neighbours still agree.
 */
import type { CellBuffer } from './cell-buffer.ts';
import { edgesOfLoop, reversed, shellsOf, withoutOpposites } from './loops.ts';
import type { Simplices } from './split-face.ts';
import type { Loop } from './topology.ts';
import {
  areaNormal,
  cross,
  dot,
  normalize,
  signedVolume,
  squaredReach,
  subtract,
} from './vectors.ts';

/** Carving takes cubic time, so larger shells only look for a point that sees them all. */
const MOST_TRIANGLES = 400;
const MOST_ATTEMPTS = 8;
const MOST_PULLS = 200;
/** An overlap this thin, relative to the cell's size, is a touch. */
const TOUCH = 1e-9;

interface Solid {
  /** The cell's points, and room for one more. */
  readonly coords: Float64Array;
  readonly size: number;
  readonly leastVolume: number;
  readonly slack: number;
}

/** Returns false if it finds no way. */
export function fillHollow(cell: CellBuffer, leastVolume: number, out: Simplices): boolean {
  const { size, ids } = cell;
  const coords = new Float64Array(3 * size + 3);
  coords.set(cell.coords.subarray(0, 3 * size));
  const solid = { coords, size, leastVolume, slack: TOUCH * Math.sqrt(squaredReach(coords, size)) };
  const shell = cell.shell.toLoops().map((loop) => loop.map((corner) => ids.indexOf(ids[corner])));
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const turn = Math.floor((attempt * shell.length) / MOST_ATTEMPTS);
    out.clear(4);
    if (carve(solid, [...shell.slice(turn), ...shell.slice(0, turn)], out)) return true;
  }
  return false;
}

function carve(solid: Solid, shell: readonly Loop[], out: Simplices): boolean {
  let front = shell;
  for (let steps = 8 * shell.length; front.length > 0; steps--) {
    const parts = shellsOf(front).map((part) => ({ part, center: findLookout(solid, part) }));
    if (parts.every(({ center }) => center)) {
      for (const { part, center } of parts) {
        const apex = solid.size + out.centers.push(center as Loop) - 1;
        for (const [a, b, c] of part) out.add(a, c, b, apex);
      }
      return true;
    }
    const bite = steps > 0 && shell.length <= MOST_TRIANGLES && findBite(solid, front);
    if (!bite) return false;
    out.add(bite[0], bite[1], bite[2], bite[3]);
    front = withoutOpposites([...front, ...facesOfTetra(bite).map(reversed)]);
  }
  return true;
}

function facesOfTetra([a, b, c, d]: Loop): Loop[] {
  return [
    [a, c, b],
    [a, b, d],
    [b, c, d],
    [c, a, d],
  ];
}

/** Corners whose mean sees every triangle. It is pulled away from the worst one, again and again. */
function findLookout(
  { coords, size, leastVolume }: Solid,
  front: readonly Loop[],
): Loop | undefined {
  const corners = [...new Set(front.flat())];
  const members = [...corners];
  const depth = ([a, b, c]: Loop, point: number): number => signedVolume(coords, a, c, b, point);
  for (let k = 0; k < 3; k++) {
    coords[3 * size + k] = corners.reduce((sum, i) => sum + coords[3 * i + k], 0) / corners.length;
  }
  for (let pull = 0; pull < MOST_PULLS; pull++) {
    const worst = front.reduce((a, b) => (depth(b, size) < depth(a, size) ? b : a));
    if (depth(worst, size) > 1e6 * leastVolume) return members;
    const deepest = corners.reduce((a, b) => (depth(worst, b) > depth(worst, a) ? b : a));
    members.push(deepest);
    for (let k = 0, at = 3 * size; k < 3; k++, at++) {
      coords[at] += (coords[3 * deepest + k] - coords[at]) / members.length;
    }
  }
  return undefined;
}

/** A tetrahedron on a triangle of the front that lies within it, and shares most faces with it. */
function findBite(solid: Solid, front: readonly Loop[]): Loop | undefined {
  const corners = [...new Set(front.flat())];
  const keyOf = (a: number, b: number, c: number): number => (a * solid.size + b) * solid.size + c;
  const keys = new Set(
    front.flatMap(([a, b, c]) => [keyOf(a, b, c), keyOf(b, c, a), keyOf(c, a, b)]),
  );
  const bites = front
    .flatMap(([a, b, c]) => corners.map((apex) => [a, c, b, apex]))
    .filter(([a, b, c, d]) => signedVolume(solid.coords, a, b, c, d) > solid.leastVolume)
    .map((tetra) => ({
      tetra,
      shared: facesOfTetra(tetra).filter(([a, b, c]) => keys.has(keyOf(a, b, c))).length,
    }))
    .sort((a, b) => b.shared - a.shared);
  return bites.find(({ tetra }) => front.every((triangle) => !spoils(solid, tetra, triangle)))
    ?.tetra;
}

/** Whether a triangle enters a tetrahedron, or touches it other than at corners that they share. */
function spoils({ coords, slack }: Solid, tetra: Loop, triangle: Loop): boolean {
  const own = triangle.filter((corner) => !tetra.includes(corner));
  if (own.length === 0) return false;
  // Drawing the triangle back from the shared corners parts the two, unless they overlap.
  const points = new Float64Array(21);
  for (const [i, corner] of [...tetra, ...triangle].entries()) {
    const pull = i >= 4 && tetra.includes(corner) ? 1e-4 : 0;
    for (let k = 0; k < 3; k++) {
      const value = coords[3 * corner + k];
      points[3 * i + k] = value - coords[k] + pull * (coords[3 * own[0] + k] - value);
    }
  }
  return !areApart(points, slack);
}

const PLANES = [...facesOfTetra([0, 1, 2, 3]), [4, 5, 6]];
const TETRA_EDGES = [...edgesOfLoop([0, 1, 2]), [0, 3], [1, 3], [2, 3]];
const TRIANGLE_EDGES = edgesOfLoop([4, 5, 6]);
const axis = new Float64Array(3);
const other = new Float64Array(3);

/** The separating-axis test, for four points and then three. */
function areApart(points: Float64Array, slack: number): boolean {
  const separates = (): boolean => {
    normalize(axis);
    const heights = Array.from({ length: 7 }, (_, i) => dot(axis, points.subarray(3 * i)));
    const [first, second] = [heights.slice(0, 4), heights.slice(4)];
    return (
      Math.min(...first) - Math.max(...second) > slack ||
      Math.min(...second) - Math.max(...first) > slack
    );
  };
  for (const [a, b, c] of PLANES) {
    areaNormal(points, a, b, c, axis);
    if (separates()) return true;
  }
  for (const [a, b] of TETRA_EDGES) {
    for (const [c, d] of TRIANGLE_EDGES) {
      subtract(points, a, points, b, axis);
      subtract(points, c, points, d, other);
      cross(axis, other, axis);
      if (separates()) return true;
    }
  }
  return false;
}
