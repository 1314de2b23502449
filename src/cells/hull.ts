/** The convex hull of a cell's points, by wrapping a plane round one edge after another. */
import { edgesOfLoop } from './loops.ts';
import type { Loop } from './topology.ts';
import {
  areaNormal,
  cross,
  dot,
  normalize,
  squaredDistance,
  squaredReach,
  subtract,
} from './vectors.ts';

/** Points this near a plane, relative to the cell's size, are in it. Float32 files need so much. */
const COPLANAR = 1e-5;

/**
 * The outward faces of a hull, with coplanar ones merged. Points along an edge stay in both its
 * faces. Of points that coincide, the one with the least id is used. A flat hull has no faces.
 */
export function hullFaces(coords: Float64Array, ids: readonly number[]): Loop[] {
  const slack = COPLANAR * Math.sqrt(squaredReach(coords, ids.length));
  if (!(slack > 0 && slack < Infinity)) return [];
  const points: number[] = [];
  for (const point of [...ids.keys()].sort((a, b) => ids[a] - ids[b])) {
    const isApart = (other: number): boolean =>
      squaredDistance(coords, point, coords, other) > slack ** 2;
    if (points.every(isApart)) points.push(point);
  }
  const hull = new Wrapping(coords, points, slack);
  const first = hull.firstFace();
  if (!first) return [];
  const faces = [first];
  const keyOf = (from: number, to: number): number => from * ids.length + to;
  const wrapped = new Set(edgesOfLoop(first.loop).map(([from, to]) => keyOf(from, to)));
  for (const { loop, normal } of faces) {
    for (const [from, to] of edgesOfLoop(loop)) {
      if (wrapped.has(keyOf(to, from))) continue;
      const face = hull.faceAt(from, hull.pivot(from, hull.offset(from, to), normal));
      const keys = edgesOfLoop(face.loop).map(([a, b]) => keyOf(a, b));
      if (face.loop.length < 3 || keys.every((key) => wrapped.has(key))) continue;
      for (const key of keys) wrapped.add(key);
      faces.push(face);
    }
  }
  return faces.length < 4 ? [] : faces.map(({ loop }) => loop);
}

interface Face {
  readonly loop: Loop;
  readonly normal: Float64Array;
}

class Wrapping {
  readonly #coords: Float64Array;
  readonly #points: readonly number[];
  readonly #slack: number;

  constructor(coords: Float64Array, points: readonly number[], slack: number) {
    this.#coords = coords;
    this.#points = points;
    this.#slack = slack;
  }

  offset(from: number, to: number): Float64Array {
    const offset = new Float64Array(3);
    subtract(this.#coords, to, this.#coords, from, offset);
    return offset;
  }

  /** Tilts a plane that touches the leftmost point, twice, until it rests on a face. */
  firstFace(): Face | undefined {
    const coords = this.#coords;
    const start = this.#points.reduce((a, b) => (coords[3 * b] < coords[3 * a] ? b : a));
    let face = this.faceAt(start, Float64Array.of(-1, 0, 0));
    for (let turn = 0; turn < 2 && face.loop.length < 3; turn++) {
      const other = face.loop.find((point) => point !== start);
      const axis = other === undefined ? Float64Array.of(0, 0, 1) : this.offset(start, other);
      face = this.faceAt(start, this.pivot(start, axis, face.normal));
    }
    return face.loop.length < 3 ? undefined : face;
  }

  /** Turns a supporting plane about an axis in it until it meets a point. Returns its normal. */
  pivot(origin: number, axis: Float64Array, normal: Float64Array): Float64Array {
    const away = new Float64Array(3);
    cross(axis, normal, away);
    normalize(away);
    let least = Math.PI;
    for (const point of this.#points) {
      const offset = this.offset(origin, point);
      const depth = -dot(offset, normal);
      if (depth > this.#slack) least = Math.min(least, Math.atan2(depth, dot(offset, away)));
    }
    return normal.map((part, k) => part * Math.cos(least) + away[k] * Math.sin(least));
  }

  /** The outline of the points in a supporting plane: one or two of them, if it has no area. */
  faceAt(origin: number, normal: Float64Array): Face {
    const coords = this.#coords;
    const members = this.#points.filter(
      (point) => dot(this.offset(origin, point), normal) >= -this.#slack,
    );
    const farthest = (from: number): number =>
      members.reduce((a, b) =>
        squaredDistance(coords, from, coords, b) > squaredDistance(coords, from, coords, a) ? b : a,
      );
    const a = farthest(origin);
    const b = farthest(a);
    if (a === b) return { loop: [a], normal };
    const corners = [a, ...this.#bulge(a, b, members, normal), b];
    corners.push(...this.#bulge(b, a, members, normal));
    if (corners.length < 3) return { loop: corners, normal };
    const loop = edgesOfLoop(corners).flatMap(([from, to]) => {
      const edge = this.offset(from, to);
      const along = (point: number): number => dot(this.offset(from, point), edge);
      const isOnEdge = (point: number): boolean =>
        !corners.includes(point) &&
        this.#beyond(from, to, point, normal) >= -this.#slack &&
        along(point) > 0 &&
        along(point) < along(to);
      return [from, ...members.filter(isOnEdge).sort((p, q) => along(p) - along(q))];
    });
    return { loop, normal };
  }

  /** The distance of a point to the right of a line, in a plane. */
  #beyond(from: number, to: number, point: number, normal: Float64Array): number {
    const area = new Float64Array(3);
    areaNormal(this.#coords, from, point, to, area);
    return dot(area, normal) / normalize(this.offset(from, to));
  }

  /** The corners of the outline between two of them, as Quickhull finds them. */
  #bulge(from: number, to: number, members: readonly number[], normal: Float64Array): number[] {
    const beyond = (point: number): number => this.#beyond(from, to, point, normal);
    const outside = members.filter((point) => beyond(point) > this.#slack);
    if (outside.length === 0) return [];
    const peak = outside.reduce((a, b) => (beyond(b) > beyond(a) ? b : a));
    const between = (a: number, b: number): number[] => this.#bulge(a, b, outside, normal);
    return [...between(from, peak), peak, ...between(peak, to)];
  }
}
