/** From a position to the cell that holds it, or to the nearest point of any cell. */
import { closestOnSimplex } from '../../cells/closest.ts';
import { distanceFromDomain } from '../../cells/domain.ts';
import {
  CellPosition,
  closestOnBoundary,
  findParametricCoords,
  INSIDE_TOLERANCE,
  solidContains,
  writeWeights,
} from '../../cells/position.ts';
import { copyPoint, type Numbers, squaredReach } from '../../cells/vectors.ts';
import type { FloatArray } from '../../data/array-types.ts';
import { CellType } from '../../data/cell-type.ts';
import { boxesOverlap } from '../box.ts';
import { CellReader } from '../cell-reader.ts';
import { indexOf, type Located } from '../structure.ts';
import { GridIndex } from '../structures/grid-index.ts';
import { CellList, type Index, type Query } from '../structures/search.ts';

const TRIANGLE = Int32Array.of(0, 1, 2);
/** A determinant this small, relative to its terms, is rounding. */
const SINGULAR = 1e-14;
/** A curved cell that is thinner than this, for its size, gets less than the full tolerance. */
const MOST_ASPECT = 1000;

/** Whether the tetrahedron listed from `at` holds `x`. If so, `p` has its parametric coordinates. */
function tetraHolds(
  points: FloatArray,
  ids: Int32Array,
  at: number,
  x: Float64Array,
  p: Float64Array,
): boolean {
  const o = 3 * ids[at];
  const a = 3 * ids[at + 1];
  const b = 3 * ids[at + 2];
  const c = 3 * ids[at + 3];
  const ox = points[o];
  const oy = points[o + 1];
  const oz = points[o + 2];
  const ax = points[a] - ox;
  const ay = points[a + 1] - oy;
  const az = points[a + 2] - oz;
  const bx = points[b] - ox;
  const by = points[b + 1] - oy;
  const bz = points[b + 2] - oz;
  const cx = points[c] - ox;
  const cy = points[c + 1] - oy;
  const cz = points[c + 2] - oz;
  const dx = x[0] - ox;
  const dy = x[1] - oy;
  const dz = x[2] - oz;
  const nx = by * cz - bz * cy;
  const ny = bz * cx - bx * cz;
  const nz = bx * cy - by * cx;
  const volume = ax * nx + ay * ny + az * nz;
  const scale = 1 / volume;
  const r = (dx * nx + dy * ny + dz * nz) * scale;
  const qx = ay * dz - az * dy;
  const qy = az * dx - ax * dz;
  const qz = ax * dy - ay * dx;
  const s = (cx * qx + cy * qy + cz * qz) * scale;
  const t = -(bx * qx + by * qy + bz * qz) * scale;
  const least = -INSIDE_TOLERANCE;
  if (!(r >= least && s >= least && t >= least && 1 - r - s - t >= least)) return false;
  p[0] = r;
  p[1] = s;
  p[2] = t;
  return Math.abs(volume) > SINGULAR * (Math.abs(ax * nx) + Math.abs(ay * ny) + Math.abs(az * nz));
}

const box = new Float64Array(6);

/**
 * Each query returns a cell or -1, and leaves the place in `position`, with weights for the first
 * `size` of `ids`. Of equal answers it takes the lowest id, so the structure makes no difference.
 */
export class CellFinder implements Query {
  readonly position: CellPosition = new CellPosition();
  readonly reader: CellReader;
  ids: Int32Array = new Int32Array(8);
  size = 0;
  /** The squared distance to beat. */
  limit = 0.5;
  readonly #x = new Float64Array(3);
  readonly #corners = new Int32Array(8);
  readonly #index: Index;
  readonly #grid: GridIndex | undefined;
  readonly #bounds: Float64Array;
  readonly #slack: number;
  readonly #candidates = new CellList();
  #nearest = -1;

  constructor({ geometry, structure }: Located) {
    this.reader = new CellReader(geometry);
    this.#index = indexOf(structure);
    this.#grid = this.#index instanceof GridIndex ? this.#index : undefined;
    this.#bounds = Float64Array.from(structure.bounds);
    this.#slack = structure.slack;
  }

  /** The solid that holds a point, or else the nearest cell within `tolerance`. */
  find(points: Numbers, id: number, tolerance: number, guess = -1): number {
    const x = this.#x;
    copyPoint(points, id, x);
    const voxel = this.#grid?.voxelAt(x, INSIDE_TOLERANCE, this.position.parametricCoords) ?? -1;
    if (voxel >= 0 && this.reader.moveTo(voxel) !== CellType.Empty) return this.#takeVoxel(voxel);
    if (guess >= 0 && this.#holds(guess)) return guess;
    const reach = tolerance + this.#slack;
    for (let axis = 0; axis < 3; axis++) {
      box[2 * axis] = x[axis] - reach;
      box[2 * axis + 1] = x[axis] + reach;
    }
    if (!boxesOverlap(box, this.#bounds)) return -1;
    const candidates = this.#candidates;
    candidates.length = 0;
    this.#index.collect(box, candidates);
    candidates.sort();
    const { ids, length } = candidates;
    for (let i = 0; i < length; i++) if (this.#holds(ids[i])) return ids[i];
    this.#nearest = -1;
    this.limit = Math.max(tolerance, this.#slack / 4) ** 2;
    for (let i = 0; i < length; i++) if (!this.#missesWidely(ids[i])) this.visit(ids[i]);
    return this.#takeNearest();
  }

  /** The nearest point of any cell within `radius`. In a solid, that is the point itself. */
  closest(points: Numbers, id: number, radius: number): number {
    const holder = this.find(points, id, 0);
    const x = this.#x;
    if (holder >= 0 || !Number.isFinite(x[0] + x[1] + x[2])) return holder;
    this.limit = radius * radius;
    this.#nearest = -1;
    this.#index.search(this);
    return this.#takeNearest();
  }

  rank(within: Float64Array): number {
    const x = this.#x;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const gap =
        Math.max(within[2 * axis] - x[axis], x[axis] - within[2 * axis + 1]) - this.#slack;
      if (gap > 0) sum += gap * gap;
    }
    return sum;
  }

  visit(cell: number): void {
    const { reader, position } = this;
    if (!reader.bounds(cell, box) || this.rank(box) > this.limit || !reader.load(cell)) return;
    const { buffer } = reader;
    if (buffer.type === CellType.Triangle) {
      const { coords } = buffer;
      position.squaredDistance = closestOnSimplex(coords, TRIANGLE, 0, 3, this.#x, position.point);
    } else closestOnBoundary(buffer, this.#x, position);
    const distance = position.squaredDistance;
    if (!(distance <= this.limit)) return;
    if (distance === this.limit && this.#nearest >= 0 && this.#nearest < cell) return;
    this.limit = distance;
    this.#nearest = cell;
  }

  /** Spares the search of a curved solid's faces where its parametric coordinates are far outside. */
  #missesWidely(cell: number): boolean {
    const { reader } = this;
    const { buffer } = reader;
    const p = this.position.parametricCoords;
    if (reader.moveTo(cell) < CellType.QuadraticEdge || !reader.load(cell)) return false;
    if (buffer.dimension < 3 || buffer.element.form !== 'curved') return false;
    findParametricCoords(buffer, this.#x, p);
    const miss = distanceFromDomain(buffer.element.domain, p) / MOST_ASPECT;
    return miss * miss * squaredReach(buffer.coords, buffer.size) > this.limit;
  }

  #holds(cell: number): boolean {
    const { reader, position } = this;
    const p = position.parametricCoords;
    const points = reader.geometry.points.explicit;
    if (reader.moveTo(cell) === CellType.Tetra && points !== undefined) {
      if (!tetraHolds(points, reader.cursor.ids, reader.cursor.start, this.#x, p)) return false;
      const { weights } = position;
      weights[0] = 1 - p[0] - p[1] - p[2];
      for (let k = 0; k < 3; k++) weights[k + 1] = p[k];
      this.#takeCorners();
      return true;
    }
    const { buffer } = reader;
    if (!reader.load(cell) || buffer.dimension < 3 || !solidContains(buffer, this.#x, p)) {
      return false;
    }
    this.#takeInside(buffer.ids, buffer.size);
    writeWeights(buffer, position);
    return true;
  }

  #takeVoxel(cell: number): number {
    const { weights, parametricCoords: p } = this.position;
    for (let corner = 0; corner < 8; corner++) {
      const r = (corner + 1) & 2 ? p[0] : 1 - p[0];
      weights[corner] = r * (corner & 2 ? p[1] : 1 - p[1]) * (corner & 4 ? p[2] : 1 - p[2]);
    }
    this.#takeCorners();
    return cell;
  }

  #takeCorners(): void {
    const { ids, start, size } = this.reader.cursor;
    for (let i = 0; i < size; i++) this.#corners[i] = ids[start + i];
    this.#takeInside(this.#corners, size);
  }

  #takeInside(ids: Int32Array, size: number): void {
    this.ids = ids;
    this.size = size;
    this.position.subId = this.position.squaredDistance = 0;
    copyPoint(this.#x, 0, this.position.point);
  }

  #takeNearest(): number {
    const { reader, position } = this;
    if (this.#nearest < 0) return -1;
    reader.placeOnBoundary(this.#nearest, this.#x, position);
    position.squaredDistance = this.limit;
    this.ids = reader.buffer.ids;
    this.size = reader.buffer.size;
    return this.#nearest;
  }
}
