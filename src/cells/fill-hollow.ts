/**
 * Tetrahedra for a solid that no corner sees the whole of. Tetrahedra are carved from its shell one
 * by one, and where none fits, a new point inside is joined to all that it sees. The shell's own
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
const MOST_PULLS = 100;
const MOST_CENTERS = 16;
/** A new point must see a triangle by this many times the least volume. */
const CLEAR = 1e6;
/** An overlap this thin, relative to the cell's size, is a touch. */
const TOUCH = 1e-9;

interface Solid {
  /** The cell's points, the new ones, and room for one that is on trial. */
  readonly coords: Float64Array;
  readonly size: number;
  readonly trial: number;
  readonly leastVolume: number;
  readonly slack: number;
}

/** `sign` is that of the cell's volume. Returns false if it finds no way. */
export function fillHollow(
  cell: CellBuffer,
  sign: number,
  leastVolume: number,
  out: Simplices,
): boolean {
  const { size, ids } = cell;
  const trial = size + MOST_CENTERS;
  const coords = new Float64Array(3 * trial + 3);
  coords.set(cell.coords.subarray(0, 3 * size));
  const slack = TOUCH * Math.sqrt(squaredReach(coords, size));
  const solid = { coords, size, trial, leastVolume, slack };
  const shell = cell.shell
    .toLoops()
    .map((loop) => (sign < 0 ? reversed(loop) : loop).map((corner) => ids.indexOf(ids[corner])));
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const turn = Math.floor((attempt * shell.length) / MOST_ATTEMPTS);
    out.clear(4);
    if (carve(solid, [...shell.slice(turn), ...shell.slice(0, turn)], out)) return true;
  }
  return false;
}

/** A new point, as the corners that it is the mean of, and the triangles that it sees. */
interface Lookout {
  readonly members: Loop;
  readonly seen: readonly Loop[];
}

function carve(solid: Solid, shell: readonly Loop[], out: Simplices): boolean {
  let front = shell;
  const remove = (tetra: Loop): void => {
    out.add(tetra[0], tetra[1], tetra[2], tetra[3]);
    front = withoutOpposites([...front, ...facesOfTetra(tetra).map(reversed)]);
  };
  const join = ({ members, seen }: Lookout): void => {
    const apex = solid.size + out.centers.push(members) - 1;
    placeMean(solid.coords, members, apex);
    for (const [a, b, c] of seen) remove([a, c, b, apex]);
  };
  const whole = findKernel(solid, front);
  if (whole) join(whole);
  while (front.length > 0) {
    if (shell.length > MOST_TRIANGLES || out.count > 8 * shell.length) return false;
    const bite = findBite(solid, front);
    if (bite) remove(bite);
    else {
      const [part] = shellsOf(front);
      const lookout = findKernel(solid, part) ?? findLookout(solid, front);
      if (!lookout || out.centers.length === MOST_CENTERS) return false;
      join(lookout);
    }
  }
  return true;
}

function placeMean(coords: Float64Array, members: Loop, point: number): void {
  for (let k = 0; k < 3; k++) {
    coords[3 * point + k] = members.reduce((sum, i) => sum + coords[3 * i + k], 0) / members.length;
  }
}

/** The cell's own points among the corners of some triangles. */
function cornersOf({ size }: Solid, triangles: readonly Loop[]): number[] {
  return [...new Set(triangles.flat())].filter((corner) => corner < size);
}

/** Of the middles of each corner's neighbourhood, the one that sees most of the front. */
function findLookout(solid: Solid, front: readonly Loop[]): Lookout | undefined {
  const { coords, trial, leastVolume } = solid;
  const lookouts = cornersOf(solid, front).map((corner) => {
    const members = cornersOf(
      solid,
      front.filter((triangle) => triangle.includes(corner)),
    );
    placeMean(coords, members, trial);
    const isSeen = ([a, b, c]: Loop): boolean =>
      signedVolume(coords, a, c, b, trial) > CLEAR * leastVolume &&
      front.every((triangle) => !spoils(solid, [a, c, b, trial], triangle));
    return { members, seen: front.filter(isSeen) };
  });
  return lookouts.sort((a, b) => b.seen.length - a.seen.length).find(({ seen }) => seen.length > 0);
}

function facesOfTetra([a, b, c, d]: Loop): Loop[] {
  return [
    [a, c, b],
    [a, b, d],
    [b, c, d],
    [c, a, d],
  ];
}

/** A point that sees every triangle. It is pulled away from the worst one, again and again. */
function findKernel(solid: Solid, seen: readonly Loop[]): Lookout | undefined {
  const { coords, trial, leastVolume } = solid;
  const corners = cornersOf(solid, seen);
  const members = [...corners];
  const depth = ([a, b, c]: Loop, point: number): number => signedVolume(coords, a, c, b, point);
  for (let pull = 0; pull < MOST_PULLS && corners.length > 0; pull++) {
    placeMean(coords, members, trial);
    const worst = seen.reduce((a, b) => (depth(b, trial) < depth(a, trial) ? b : a));
    if (depth(worst, trial) > CLEAR * leastVolume) return { members, seen };
    members.push(corners.reduce((a, b) => (depth(worst, b) > depth(worst, a) ? b : a)));
  }
  return undefined;
}

/** A tetrahedron on a triangle of the front that lies within it, and shares most faces with it. */
function findBite(solid: Solid, front: readonly Loop[]): Loop | undefined {
  const corners = [...new Set(front.flat())];
  const keyOf = (a: number, b: number, c: number): number =>
    (a * solid.trial + b) * solid.trial + c;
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
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < 4; i++) {
      for (let j = 4; j < 7; j++) {
        subtract(points, i, points, j, other);
        least = Math.min(least, dot(axis, other));
        most = Math.max(most, dot(axis, other));
      }
    }
    return least > slack || most < -slack;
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
