import { CellwrightError } from '../errors.ts';
import { type FloatArray, isFloatArray } from './array-types.ts';
import { Attributes, type AttributesInit } from './attributes.ts';
import { type Bounds, boundsOfPoints, centerOfBounds, type Vec3 } from './bounds.ts';
import type { CellType } from './cell-type.ts';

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

/** Point and cell ids are 32-bit integers. */
const MOST_IDS = 2 ** 31 - 1;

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

function checkIndex(noun: string, id: number, count: number): void {
  if (Number.isInteger(id) && id >= 0 && id < count) return;
  throw new CellwrightError('bad-option', `There is no ${noun} ${id}; the dataset has ${count}`);
}

/** Float arrays are used as they are; any other numbers are copied to a `Float64Array`. */
export function toFloats(values: ArrayLike<number>, label: string): FloatArray {
  if (isFloatArray(values)) return values;
  if (typeof values?.length !== 'number' || typeof values[0] === 'object') {
    throw new CellwrightError('bad-data', `${label} must be a flat array of numbers`);
  }
  return Float64Array.from(values, Number);
}

export function toPoints(values: ArrayLike<number>): FloatArray {
  const points = toFloats(values, 'points');
  if (points.length % 3 === 0) return points;
  throw new CellwrightError(
    'bad-data',
    `points has ${points.length} values, which do not make x, y, z triples`,
  );
}
