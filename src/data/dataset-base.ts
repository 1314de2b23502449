import { CellwrightError, quote } from '../errors.ts';
import { type FloatArray, isFloatArray } from './array-types.ts';
import { Attributes, type AttributesInit } from './attributes.ts';
import { type Bounds, boundsOfPoints, centerOfBounds, type Vec3 } from './bounds.ts';
import { cellSourceOf } from './cell-source.ts';
import type { CellType } from './cell-type.ts';
import type { Dataset } from './dataset.ts';
import { checkIndex, MOST_IDS } from './ids.ts';
import { buildLinks, cellsUsingAll, type Links } from './links.ts';

export interface DatasetInit {
  pointData?: AttributesInit;
  cellData?: AttributesInit;
  fieldData?: AttributesInit;
  /** What error messages call the dataset, such as the name of its file. */
  name?: string;
  sourceCellIds?: Int32Array;
  /** @internal */
  wholeCellIds?: Int32Array;
}

/** What every kind of dataset offers. */
export abstract class DatasetBase {
  readonly pointCount: number;
  readonly cellCount: number;
  readonly pointData: Attributes;
  readonly cellData: Attributes;
  readonly fieldData: Attributes;
  /** What error messages call the dataset. Readers give the file's name, and filters pass it on. */
  name: string | undefined;
  /** On a filter's output: for each cell, the cell of the filter's input that it came from. */
  readonly sourceCellIds: Int32Array | undefined;
  /**
   * @internal Equal for cells that are fragments of one clipped cell, however many filters ago.
   * The edges that are drawn leave out the seams between such fragments.
   */
  readonly wholeCellIds: Int32Array | undefined;
  /** @internal The bounds, once found. They travel with the dataset between threads. */
  knownBounds: Bounds | undefined;
  /** @internal The point-to-cell links, once built. */
  knownLinks: Links | undefined;

  protected constructor(pointCount: number, cellCount: number, init: DatasetInit) {
    if (pointCount > MOST_IDS) {
      throw new CellwrightError(
        'too-large',
        `A dataset holds at most ${MOST_IDS} points, and this one has ${pointCount}`,
      );
    }
    this.pointCount = pointCount;
    this.cellCount = cellCount;
    this.pointData = new Attributes('point', pointCount, init.pointData);
    this.cellData = new Attributes('cell', cellCount, init.cellData);
    this.fieldData = new Attributes('field', undefined, init.fieldData);
    this.name = init.name;
    this.sourceCellIds = init.sourceCellIds;
    this.wholeCellIds = init.wholeCellIds;
  }

  /** The x, y and z of every point. Image and rectilinear grids compute them on first use. */
  abstract readonly points: FloatArray;

  /** The box around all points. */
  get bounds(): Bounds {
    this.knownBounds ??= boundsOfPoints(this.outermostPoints());
    return this.knownBounds;
  }

  /** The middle of the bounds. */
  get center(): Vec3 {
    return centerOfBounds(this.bounds);
  }

  /** The position of one point. */
  point(id: number): Vec3 {
    checkIndex('point', id, this.pointCount);
    return this.pointAt(id);
  }

  cellType(id: number): CellType {
    checkIndex('cell', id, this.cellCount);
    return this.cellTypeAt(id);
  }

  /** The ids of one cell's points, in VTK's order. */
  cellPointIds(id: number): number[] {
    checkIndex('cell', id, this.cellCount);
    return this.cellPointIdsAt(id);
  }

  /** The cells that use a point, in rising order. The first call builds links for all points. */
  pointCellIds(this: Dataset, id: number): number[] {
    return cellsUsing(this, [id]);
  }

  /**
   * The other cells that use all of `pointIds`, such as those of a face or an edge, in rising order.
   * Default: the cells that share any point with this one.
   */
  cellNeighbors(this: Dataset, id: number, pointIds?: ArrayLike<number>): number[] {
    const own = this.cellPointIds(id);
    if (pointIds) return cellsUsing(this, Array.from(pointIds), id);
    const touching = new Set(own.flatMap((point) => cellsUsing(this, [point], id)));
    return [...touching].sort((a, b) => a - b);
  }

  protected pointAt(id: number): Vec3 {
    const { points } = this;
    return [points[3 * id], points[3 * id + 1], points[3 * id + 2]];
  }

  /** Points that have the same bounds as the whole dataset. */
  protected outermostPoints(): FloatArray {
    return this.points;
  }

  protected abstract cellTypeAt(id: number): CellType;
  protected abstract cellPointIdsAt(id: number): number[];
}

function cellsUsing(dataset: Dataset, pointIds: number[], except?: number): number[] {
  for (const id of pointIds) checkIndex('point', id, dataset.pointCount);
  dataset.knownLinks ??= buildLinks(cellSourceOf(dataset), dataset.pointCount);
  return cellsUsingAll(dataset.knownLinks, pointIds, except);
}

/** Float arrays are used as they are; any other numbers are copied to a `Float64Array`. */
export function toFloats(values: ArrayLike<number>, label: string): FloatArray {
  if (isFloatArray(values)) return values;
  if (typeof values?.length !== 'number') {
    throw new CellwrightError('bad-data', `${label} must be a flat array of numbers`);
  }
  return Float64Array.from(values, (value, i) => {
    if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
    throw new CellwrightError(
      'bad-data',
      `${label} must be a flat array of numbers, but ${label}[${i}] is ${quote(String(value))}`,
    );
  });
}

export function toPoints(values: ArrayLike<number>): FloatArray {
  const points = toFloats(values, 'points');
  if (points.length % 3 === 0) return points;
  throw new CellwrightError(
    'bad-data',
    `points has ${points.length} values, which do not make x, y, z triples`,
  );
}
