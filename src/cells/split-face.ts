/** Triangles of a face that depend on its points alone, so that both cells that share it agree. */

import { polygonNormal } from './polygon.ts';
import { cornerCountOf, type Loop } from './topology.ts';
import {
  areaNormal,
  copyPoint,
  dot,
  floatScratch,
  type Numbers,
  normalize,
  squaredDistance,
  squaredReach,
  subtract,
} from './vectors.ts';

/** A list of vertices, segments, triangles or tetrahedra, which keeps its memory when cleared. */
export class Simplices {
  /** Corners in each simplex. */
  width = 1;
  count = 0;
  /** Places among the cell's points. From the cell's `size` on, they are places in `centers`. */
  corners = new Int32Array(48);
  /** New points inside the cell, each the mean of a list of its points. */
  readonly centers: Loop[] = [];

  clear(width: number): void {
    this.width = width;
    this.count = 0;
    if (this.centers.length > 0) this.centers.length = 0;
  }

  /** Corners beyond the width are ignored. */
  add(a: number, b: number, c: number, d = 0): void {
    const at = this.width * this.count++;
    if (at + 4 > this.corners.length) {
      const larger = new Int32Array(2 * this.corners.length);
      larger.set(this.corners);
      this.corners = larger;
    }
    this.corners[at] = a;
    this.corners[at + 1] = b;
    this.corners[at + 2] = c;
    this.corners[at + 3] = d;
  }

  toLoops(): number[][] {
    const { corners, width, count } = this;
    return Array.from({ length: count }, (_, i) =>
      Array.from(corners.subarray(width * i, width * (i + 1))),
    );
  }
}

interface Points {
  readonly type: number;
  readonly size: number;
  readonly ids: Numbers;
  readonly coords: Numbers;
}

/** An area this small, relative to the polygon's, is rounding. */
const SLIVER = 1e-7;
/** A face whose corners are this near a plane, relative to its size, is flat. */
const FLAT = 1e-10;

/** The face in hand: its corners from the least id on, and towards the lesser neighbour of that. */
let ring = new Int32Array(16);
let listed = new Int32Array(16);
let next = new Int32Array(16);
let isMirrored = false;
const ringScratch = floatScratch();
const normal = new Float64Array(3);
const work = new Float64Array(3);

/** Fills `ring`, without repeats in a row. Returns its size. */
function readRing({ ids, type, size }: Points, face: Loop | undefined): number {
  const length = face?.length ?? cornerCountOf(type, size);
  if (length > ring.length) [ring, listed, next] = [0, 1, 2].map(() => new Int32Array(2 * length));
  let count = 0;
  for (let i = 0; i < length; i++) {
    const corner = face ? face[i] : i;
    if (count === 0 || ids[corner] !== ids[listed[count - 1]]) listed[count++] = corner;
  }
  if (count > 1 && ids[listed[count - 1]] === ids[listed[0]]) count--;
  if (count < 3) return 0;
  let first = 0;
  for (let i = 1; i < count; i++) if (ids[listed[i]] < ids[listed[first]]) first = i;
  isMirrored = ids[listed[(first + count - 1) % count]] < ids[listed[(first + 1) % count]];
  for (let i = 0; i < count; i++) ring[i] = listed[(first + (isMirrored ? count - i : i)) % count];
  return count;
}

function gather(coords: Numbers, corners: Numbers, count: number): Float64Array {
  const points = ringScratch(3 * count);
  for (let i = 0; i < count; i++) copyPoint(coords, corners[i], points, i);
  polygonNormal(points, count, normal);
  return points;
}

/** A triangle's signed share of the polygon's area. */
function share(points: Float64Array, a: number, b: number, c: number): number {
  areaNormal(points, a, b, c, work);
  return dot(work, normal) / dot(normal, normal);
}

/** Whether the corner after `a` can be cut off, and leave something with area. */
function isEar(points: Float64Array, a: number): boolean {
  const b = next[a];
  const c = next[b];
  const area = share(points, a, b, c);
  if (!(area > SLIVER)) return false;
  const slack = -SLIVER * area;
  for (let p = next[c]; p !== a; p = next[p]) {
    if (share(points, c, a, p) < slack || share(points, a, b, p) < slack) continue;
    if (share(points, b, c, p) < slack) continue;
    const isTwin =
      squaredDistance(points, p, points, a) === 0 ||
      squaredDistance(points, p, points, b) === 0 ||
      squaredDistance(points, p, points, c) === 0;
    if (!isTwin) return false;
  }
  return true;
}

/**
 * Cuts ears off a face, or off the whole cell if none is given. A convex face becomes a fan round
 * its least point id. Every corner is used, and only an outline without ears gets slivers.
 */
export function splitFace(cell: Points, face: Loop | undefined, out: Simplices): void {
  const count = readRing(cell, face);
  const points = gather(cell.coords, ring, count > 3 ? count : 0);
  for (let i = 0; i < count; i++) next[i] = (i + 1) % count;
  for (let left = count, a = 0; left >= 3; left--) {
    for (let tries = left; left > 3 && tries > 0 && !isEar(points, a); tries--) a = next[a];
    const b = next[a];
    const c = next[b];
    next[a] = c;
    if (cell.ids[ring[a]] === cell.ids[ring[c]]) continue;
    out.add(ring[a], ring[isMirrored ? c : b], ring[isMirrored ? b : c]);
  }
}

export function isFlatFace(coords: Numbers, face: Loop): boolean {
  if (face.length <= 3) return true;
  const points = gather(coords, face, face.length);
  normalize(normal);
  const slack = FLAT * Math.sqrt(squaredReach(points, face.length));
  for (let i = 1; i < face.length; i++) {
    subtract(points, i, points, 0, work);
    if (Math.abs(dot(work, normal)) > slack) return false;
  }
  return true;
}

/** Splits the warped ones among some faces. */
export function flattenFaces(cell: Points, faces: readonly Loop[]): Loop[] {
  const triangles = new Simplices();
  triangles.clear(3);
  const flat: Loop[] = [];
  for (const face of faces) {
    if (isFlatFace(cell.coords, face)) flat.push(face);
    else splitFace(cell, face, triangles);
  }
  return [...flat, ...triangles.toLoops()];
}
