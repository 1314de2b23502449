/** Where a segment meets cells. */
import { intersectLine } from '../../cells/intersect-line.ts';
import { CellPosition, INSIDE_TOLERANCE } from '../../cells/position.ts';
import { dot, type Numbers } from '../../cells/vectors.ts';
import type { FloatArray } from '../../data/array-types.ts';
import { CellType } from '../../data/cell-type.ts';
import { CellReader } from '../cell-reader.ts';
import { indexOf, type Located } from '../structure.ts';
import { BvhIndex } from '../structures/bvh-index.ts';
import { Ray } from '../structures/ray.ts';
import type { Index } from '../structures/search.ts';

const MISS = Infinity;
/** The cell library must decide, since the segment lies all but in a triangle's plane. */
const UNSURE = -1;
/** A determinant this small, relative to its terms, has too few digits left. */
const EDGE_ON = 1e-6;

const TETRA_FACES = Int32Array.of(0, 1, 3, 1, 2, 3, 2, 0, 3, 0, 2, 1);

/** The fraction of the way along at which a ray crosses a triangle (Möller and Trumbore, 1997). */
function crossTriangle(ray: Ray, points: FloatArray, a: number, b: number, c: number): number {
  const { start, along } = ray;
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2];
  const vx = points[c] - points[a];
  const vy = points[c + 1] - points[a + 1];
  const vz = points[c + 2] - points[a + 2];
  const px = along[1] * vz - along[2] * vy;
  const py = along[2] * vx - along[0] * vz;
  const pz = along[0] * vy - along[1] * vx;
  const determinant = ux * px + uy * py + uz * pz;
  const terms = Math.abs(ux * px) + Math.abs(uy * py) + Math.abs(uz * pz);
  if (!(Math.abs(determinant) > EDGE_ON * terms)) return UNSURE;
  const scale = 1 / determinant;
  const sx = start[0] - points[a];
  const sy = start[1] - points[a + 1];
  const sz = start[2] - points[a + 2];
  const r = (sx * px + sy * py + sz * pz) * scale;
  // Neighbours overlap by more than rounding, which grows with the distance from the start.
  const blur = (Math.abs(sx * px) + Math.abs(sy * py) + Math.abs(sz * pz)) * Math.abs(scale);
  const margin = INSIDE_TOLERANCE + 64 * Number.EPSILON * blur;
  if (r < -margin || r > 1 + margin) return MISS;
  const qx = sy * uz - sz * uy;
  const qy = sz * ux - sx * uz;
  const qz = sx * uy - sy * ux;
  const s = (along[0] * qx + along[1] * qy + along[2] * qz) * scale;
  if (s < -margin || r + s > 1 + margin) return MISS;
  const t = (vx * qx + vy * qy + vz * qz) * scale;
  if (t >= 0 && t <= 1) return t;
  return t > -EDGE_ON && t < 1 + EDGE_ON ? UNSURE : MISS;
}

const box = new Float64Array(6);

/** A search along a segment. Surfaces and solids are met exactly, and other cells by tolerance. */
export class Segment extends Ray {
  readonly position: CellPosition = new CellPosition();
  readonly reader: CellReader;
  tolerance: number;
  /** The part of the tolerance that holds at the start. It grows evenly, as a pixel does. */
  taper = 1;
  readonly #index: Index;
  readonly #slack: number;
  #first = -1;
  #each: ((cell: number) => void) | undefined;

  constructor({ geometry, structure }: Located, tolerance: number) {
    super();
    this.reader = new CellReader(geometry);
    this.tolerance = tolerance;
    this.#index = indexOf(structure);
    this.#slack = structure.slack;
  }

  /** The cell that is met first, with the lowest id among equals, or -1. `limit` says where. */
  first(starts: Numbers, ends: Numbers, at = 0): number {
    this.#first = -1;
    this.#each = undefined;
    this.#cast(starts, ends, at);
    return this.#first;
  }

  /** Calls back with each cell that the segment may meet. */
  each(start: Numbers, end: Numbers, take: (cell: number) => void): void {
    this.#each = take;
    this.#cast(start, end, 0);
  }

  visit(cell: number): void {
    if (this.#each !== undefined) {
      this.#each(cell);
      return;
    }
    const t = this.meet(cell);
    if (t > this.limit || (t === this.limit && this.#first >= 0 && this.#first < cell)) return;
    this.limit = t;
    this.#first = cell;
  }

  /** The fraction of the way along at which a cell's boundary is first met, or infinity. */
  meet(cell: number): number {
    const { reader } = this;
    const type = reader.moveTo(cell);
    const points = reader.geometry.points.explicit;
    const { ids, start } = reader.cursor;
    let t = UNSURE;
    if (points !== undefined && type === CellType.Triangle) {
      t = crossTriangle(this, points, 3 * ids[start], 3 * ids[start + 1], 3 * ids[start + 2]);
    } else if (points !== undefined && type === CellType.Tetra) {
      t = MISS;
      for (let at = 0; at < TETRA_FACES.length; at += 3) {
        const a = 3 * ids[start + TETRA_FACES[at]];
        const b = 3 * ids[start + TETRA_FACES[at + 1]];
        t = Math.min(t, crossTriangle(this, points, a, b, 3 * ids[start + TETRA_FACES[at + 2]]));
      }
    }
    if (t !== UNSURE) return t;
    if (!reader.bounds(cell, box) || !(this.rank(box) <= this.limit) || !reader.load(cell)) {
      return MISS;
    }
    if (!this.meetLoaded(this.start, this.end)) return MISS;
    const { position, taper, tolerance } = this;
    const allowed = tolerance * (taper + (1 - taper) * position.t) + this.#slack;
    return taper === 1 || position.squaredDistance <= allowed * allowed ? position.t : MISS;
  }

  /** Whether any segment meets the cell in the reader's buffer. If so, `position` says where. */
  meetLoaded(start: Numbers, end: Numbers): boolean {
    const { buffer } = this.reader;
    const tolerance = buffer.dimension < 2 ? this.tolerance : 0;
    return intersectLine(buffer, start, end, tolerance, this.position);
  }

  pointAt(t: number): Float64Array {
    return this.start.map((from, axis) => from + t * this.along[axis]);
  }

  /** Loads a cell that is met at `t`, and writes that place to `position`. */
  place(cell: number, t: number): void {
    this.reader.placeOnBoundary(cell, this.pointAt(t), this.position);
  }

  #cast(starts: Numbers, ends: Numbers, at: number): void {
    this.aim(starts, ends, at);
    const size = Math.sqrt(dot(this.along, this.along)) + Math.sqrt(dot(this.start, this.start));
    if (!Number.isFinite(size)) return;
    this.reach = this.tolerance + this.#slack + 64 * Number.EPSILON * size;
    if (this.#index instanceof BvhIndex) this.#index.cast(this);
    else this.#index.search(this);
  }
}
