/** An image or a rectilinear grid needs no structure: its axes say where each cell is. */
import { createFrame, invertFrame } from '../../cells/mapping.ts';
import { dot } from '../../cells/vectors.ts';
import type { ImplicitPoints } from '../../data/point-source.ts';
import { transformBox } from '../box.ts';
import {
  type BoxLattice,
  type CellList,
  eachRange,
  type Index,
  levelOfLattice,
  type Query,
  searchLattice,
} from './search.ts';

export interface GridAxes {
  readonly kind: 'grid';
  readonly level: number;
  readonly points: ImplicitPoints;
  /** The cells along each axis. */
  readonly counts: Int32Array;
  /** Undoes the points' placement, if they have one. */
  readonly inverse: Float64Array | undefined;
}

function isMonotonic(axis: Float64Array): boolean {
  const sign = Math.sign(axis[axis.length - 1] - axis[0]);
  return axis.every((at, i) => Number.isFinite(at) && (i === 0 || sign * (at - axis[i - 1]) > 0));
}

function invertPlacement(rows: Float64Array): Float64Array | undefined {
  const column = (k: number): Float64Array => Float64Array.of(rows[k], rows[4 + k], rows[8 + k]);
  const inverse = createFrame();
  if (invertFrame([column(0), column(1), column(2)], 3, inverse) === 0) return undefined;
  return Float64Array.from(inverse.flatMap((row) => [...row, -dot(row, column(3))]));
}

/** None if the grid is empty, or folds back on itself. */
export function gridAxesOf(points: ImplicitPoints): GridAxes | undefined {
  const axes = [points.x, points.y, points.z];
  if (!axes.every((axis) => axis.length > 0 && isMonotonic(axis))) return undefined;
  const inverse = points.placement && invertPlacement(points.placement);
  if (points.placement && !inverse) return undefined;
  const counts = Int32Array.from(axes, ({ length }) => Math.max(length - 1, 1));
  return { kind: 'grid', level: levelOfLattice(counts), points, counts, inverse };
}

/** The interval of an axis that holds a value, or else the nearer end's. */
function intervalOf(axis: Float64Array, value: number): number {
  const last = axis.length - 1;
  if (last < 2) return 0;
  const span = axis[last] - axis[0];
  // On an even axis, this guess is right.
  let middle = Math.min(Math.max(((value - axis[0]) / span) * last, 0), last - 1) | 0;
  let low = 0;
  let high = last - 1;
  while (low < high) {
    if ((value - axis[middle]) * span < 0) high = middle - 1;
    else if ((value - axis[middle + 1]) * span > 0) low = middle + 1;
    else return middle;
    middle = (low + high) >> 1;
  }
  return Math.min(low, last - 1);
}

const local = new Float64Array(6);
const range = new Int32Array(6);

export class GridIndex implements Index, BoxLattice {
  readonly #grid: GridAxes;
  readonly #axes: readonly Float64Array[];

  constructor(grid: GridAxes) {
    this.#grid = grid;
    this.#axes = [grid.points.x, grid.points.y, grid.points.z];
  }

  /** The voxel that holds a position by a margin, or else -1. Writes its parametric coordinates. */
  voxelAt(x: Float64Array, margin: number, p: Float64Array): number {
    const { inverse: m, counts } = this.#grid;
    let cell = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const ticks = this.#axes[axis];
      const at = 4 * axis;
      const value = m ? m[at] * x[0] + m[at + 1] * x[1] + m[at + 2] * x[2] + m[at + 3] : x[axis];
      if (ticks.length < 2) return -1;
      const i = intervalOf(ticks, value);
      p[axis] = (value - ticks[i]) / (ticks[i + 1] - ticks[i]);
      if (!(p[axis] > margin && p[axis] < 1 - margin)) return -1;
      cell = cell * counts[axis] + i;
    }
    return cell;
  }

  collect(box: Float64Array, found: CellList): void {
    const { inverse } = this.#grid;
    if (inverse) transformBox(box, inverse, local);
    else local.set(box);
    for (let axis = 0; axis < 3; axis++) {
      const from = intervalOf(this.#axes[axis], local[2 * axis]);
      const to = intervalOf(this.#axes[axis], local[2 * axis + 1]);
      range[2 * axis] = Math.min(from, to);
      range[2 * axis + 1] = Math.max(from, to);
    }
    for (let k = range[4]; k <= range[5]; k++) {
      for (let j = range[2]; j <= range[3]; j++) {
        for (let i = range[0]; i <= range[1]; i++) found.add(this.#cellAt(i, j, k));
      }
    }
  }

  search(query: Query): void {
    searchLattice(this, this.#grid.counts, query);
  }

  eachBox(level: number, take: (box: Float64Array) => void): void {
    const box = new Float64Array(6);
    eachRange(this.#grid.counts, 2 ** (this.#grid.level - level), (cells) => {
      this.boxOfRange(cells, box);
      take(box);
    });
  }

  boxOfRange(cells: Int32Array, box: Float64Array): void {
    const { placement } = this.#grid.points;
    const out = placement ? local : box;
    for (let axis = 0; axis < 3; axis++) {
      const ticks = this.#axes[axis];
      const from = ticks[cells[2 * axis]];
      const to = ticks[Math.min(cells[2 * axis + 1] + 1, ticks.length - 1)];
      out[2 * axis] = Math.min(from, to);
      out[2 * axis + 1] = Math.max(from, to);
    }
    if (placement) transformBox(local, placement, box);
  }

  visitAt(i: number, j: number, k: number, query: Query): void {
    query.visit(this.#cellAt(i, j, k));
  }

  #cellAt(i: number, j: number, k: number): number {
    const { counts } = this.#grid;
    return i + counts[0] * (j + counts[1] * k);
  }
}
