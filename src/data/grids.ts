import { CellwrightError } from '../errors.ts';
import { allocateLocal, type FloatArray } from './array-types.ts';
import type { Vec3 } from './bounds.ts';
import type { CellType } from './cell-type.ts';
import { DatasetBase, type DatasetInit, toFloats, toPoints } from './dataset-base.ts';
import {
  createLattice,
  dimensionsOfExtent,
  type Extent,
  firstPointOfCell,
  type Lattice,
  toExtent,
} from './lattice.ts';
import { type ImplicitPoints, readImplicitPoint } from './point-source.ts';

export interface GridInit extends DatasetInit {
  /** Points along each axis. Give this or `extent`. */
  dimensions?: Vec3;
  extent?: Extent;
}

/** A dataset whose cells follow from its extent, and are never stored. */
export abstract class Grid extends DatasetBase {
  readonly extent: Extent;
  /** Points along each axis. */
  readonly dimensions: Vec3;
  readonly #lattice: Lattice;

  protected constructor(init: GridInit, aligned: boolean) {
    const extent = toExtent(init);
    const lattice = createLattice(dimensionsOfExtent(extent), aligned);
    super(lattice.pointCount, lattice.cellCount, init);
    this.extent = extent;
    this.dimensions = lattice.dimensions;
    this.#lattice = lattice;
  }

  protected cellTypeAt(): CellType {
    return this.#lattice.cellType;
  }

  protected cellPointIdsAt(id: number): number[] {
    const first = firstPointOfCell(this.#lattice, id);
    return this.#lattice.cornerOffsets.map((offset) => first + offset);
  }
}

export interface StructuredGridInit extends GridInit {
  /** x, y, z triples, fastest along i. Float arrays are used without a copy. */
  points: ArrayLike<number>;
}

/** A curvilinear grid: implicit cells over points that lie anywhere. */
export class StructuredGrid extends Grid {
  readonly kind = 'structured';
  readonly points: FloatArray;

  constructor(init: StructuredGridInit) {
    super(init, false);
    this.points = toPoints(init.points);
    if (this.points.length !== 3 * this.pointCount) {
      throw new CellwrightError(
        'bad-data',
        `A grid of ${this.dimensions.join(' × ')} needs ${this.pointCount} points, ` +
          `but has ${this.points.length / 3}`,
      );
    }
  }
}

/** A grid whose points are implicit too. */
export abstract class AxisGrid extends Grid {
  /** @internal The points, once listed. */
  knownPoints: FloatArray | undefined;
  #implicit: ImplicitPoints | undefined;

  /** @internal */
  get implicitPoints(): ImplicitPoints {
    this.#implicit ??= this.createImplicitPoints();
    return this.#implicit;
  }

  get points(): FloatArray {
    if (this.knownPoints) return this.knownPoints;
    const points = allocateLocal(Float64Array, 3 * this.pointCount);
    const implicit = this.implicitPoints;
    for (let id = 0; id < this.pointCount; id++) readImplicitPoint(implicit, id, points, 3 * id);
    this.knownPoints = points;
    return points;
  }

  protected override pointAt(id: number): Vec3 {
    const point = new Float64Array(3);
    readImplicitPoint(this.implicitPoints, id, point, 0);
    return [point[0], point[1], point[2]];
  }

  protected override outermostPoints(): FloatArray {
    if (this.pointCount === 0) return new Float64Array(0);
    const { x, y, z, placement } = this.implicitPoints;
    const ends = (axis: Float64Array): Float64Array =>
      Float64Array.of(
        axis.reduce((a, b) => Math.min(a, b)),
        axis.reduce((a, b) => Math.max(a, b)),
      );
    const box = { x: ends(x), y: ends(y), z: ends(z), placement };
    const corners = new Float64Array(3 * 8);
    for (let corner = 0; corner < 8; corner++) readImplicitPoint(box, corner, corners, 3 * corner);
    return corners;
  }

  protected abstract createImplicitPoints(): ImplicitPoints;
}

export interface RectilinearGridInit extends DatasetInit {
  /** The coordinates along each axis. Float arrays are used without a copy. */
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  z: ArrayLike<number>;
  /** Default: from zero, as long as the axes. */
  extent?: Extent;
}

/** An axis-aligned grid with any spacing along each axis. */
export class RectilinearGrid extends AxisGrid {
  readonly kind = 'rectilinear';
  readonly x: FloatArray;
  readonly y: FloatArray;
  readonly z: FloatArray;

  constructor(init: RectilinearGridInit) {
    const [x, y, z] = [toFloats(init.x, 'x'), toFloats(init.y, 'y'), toFloats(init.z, 'z')];
    const dimensions: Vec3 = [x.length, y.length, z.length];
    super({ ...init, dimensions }, true);
    if (dimensions.some((length, axis) => length !== this.dimensions[axis])) {
      throw new CellwrightError(
        'bad-data',
        `A grid of ${this.dimensions.join(' × ')} has axes of ${dimensions.join(', ')} coordinates`,
      );
    }
    this.x = x;
    this.y = y;
    this.z = z;
  }

  protected createImplicitPoints(): ImplicitPoints {
    const [x, y, z] = [this.x, this.y, this.z].map((axis) => Float64Array.from(axis));
    return { x, y, z, placement: undefined };
  }
}

export interface ImageGridInit extends GridInit {
  /** The position of the point with the index (0, 0, 0). Default: `[0, 0, 0]`. */
  origin?: Vec3;
  /** Default: `[1, 1, 1]`. */
  spacing?: Vec3;
  /** A 3 × 3 matrix, row by row, whose columns are the grid's axes. Default: the identity. */
  direction?: readonly number[];
}

const IDENTITY: readonly number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** An evenly spaced grid: VTK's image data. */
export class ImageGrid extends AxisGrid {
  readonly kind = 'image';
  readonly origin: Vec3;
  readonly spacing: Vec3;
  readonly direction: readonly number[];

  constructor(init: ImageGridInit) {
    super(init, true);
    this.origin = finiteNumbers<Vec3>('origin', init.origin, [0, 0, 0]);
    this.spacing = finiteNumbers<Vec3>('spacing', init.spacing, [1, 1, 1]);
    this.direction = finiteNumbers('direction', init.direction, IDENTITY);
  }

  protected createImplicitPoints(): ImplicitPoints {
    const { origin, spacing, extent, direction } = this;
    const turned = direction.some((entry, i) => entry !== IDENTITY[i]);
    const [x, y, z] = this.dimensions.map((length, axis) =>
      Float64Array.from(
        { length: this.pointCount > 0 ? length : 0 },
        (_, i) => (turned ? 0 : origin[axis]) + (extent[2 * axis] + i) * spacing[axis],
      ),
    );
    const rows = origin.flatMap((shift, row) => [...direction.slice(3 * row, 3 * row + 3), shift]);
    return { x, y, z, placement: turned ? Float64Array.from(rows) : undefined };
  }
}

function finiteNumbers<T extends readonly number[]>(
  label: string,
  given: T | undefined,
  fallback: T,
): T {
  if (given === undefined) return fallback;
  if (given.length === fallback.length && given.every(Number.isFinite)) {
    return Array.from(given) as readonly number[] as T;
  }
  throw new CellwrightError(
    'bad-data',
    `An image's ${label} needs ${fallback.length} finite numbers, not ${given}`,
  );
}
