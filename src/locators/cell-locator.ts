import { isTypedArray } from '../data/array-types.ts';
import type { Bounds, Vec3 } from '../data/bounds.ts';
import { type Dataset, isDataset } from '../data/dataset.ts';
import { toPoints } from '../data/dataset-base.ts';
import { GHOST_ARRAY } from '../data/ghosts.ts';
import { checkIndex } from '../data/ids.ts';
import type { PolyData } from '../data/meshes.ts';
import { CellwrightError } from '../errors.ts';
import { checkOptions, type Direction, toUnitVector, wholeNumber } from '../options.ts';
import { inlineExecutor } from '../parallel/executor.ts';
import {
  type CellPlace,
  type LineCrossings,
  type LineHit,
  toCellPlace,
  toLineHit,
} from './answers.ts';
import { checkPairs, checkPoint, RADIUS_RULE } from './arguments.ts';
import { geometryOf } from './cell-reader.ts';
import { drawBoxes } from './draw-boxes.ts';
import { type CellLocatorOptions, LOCATOR_OPTIONS } from './locator-options.ts';
import {
  type CastRequest,
  type CellPlaces,
  castSegments,
  type FirstHits,
  type PlaceRequest,
  placePoints,
} from './queries/batches.ts';
import { CellFinder } from './queries/cell-finder.ts';
import { cellsAlongSegment, findCrossings, isEnclosed } from './queries/crossings.ts';
import { cellsInBox, cellsOnPlane } from './queries/regions.ts';
import { Segment } from './queries/segment.ts';
import { buildStructure, type Located, refitStructure, type Structure } from './structure.ts';
import { TOLERANCE_RULE } from './tolerance.ts';

export interface ToleranceOptions {
  /** In world units. Default: the locator's. */
  tolerance?: number;
}

export interface FindCellOptions extends ToleranceOptions {
  /** A solid cell to try first, such as the last answer along a path. Default: none. */
  guess?: number;
}

export interface ClosestPointOptions {
  /** Cells further away are not found. Default: no limit. */
  radius?: number;
}

export interface CellsAlongPlaneOptions {
  /** Default: the centre of the dataset. */
  origin?: Vec3;
  /** Default: `'x'`. */
  normal?: Direction;
  /** How far from the plane a cell may lie. Default: 0. */
  tolerance?: number;
}

const WITH_TOLERANCE = { tolerance: TOLERANCE_RULE };
const WITH_GUESS = { ...WITH_TOLERANCE, guess: { kind: 'number' } } as const;
const WITH_RADIUS = { radius: RADIUS_RULE };
const PLANE = {
  origin: { kind: 'point' },
  normal: { kind: 'direction' },
  ...WITH_TOLERANCE,
} as const;

/** What is kept from one query to the next. */
interface Readers extends Located {
  readonly finder: CellFinder;
  readonly segment: Segment;
  /** The ghost arrays that they read, which a user may replace at any time. */
  readonly ghosts: readonly unknown[];
}

function checkDataset(dataset: Dataset): Dataset {
  if (isDataset(dataset)) return dataset;
  throw new CellwrightError(
    'bad-option',
    'A CellLocator takes a dataset; append joins a tree into one',
  );
}

/**
 * Finds a dataset's cells by position. Empty and blanked cells are never found, and of equal
 * answers the lowest id is given. After changing points in place, call `refit`.
 */
export class CellLocator {
  #dataset: Dataset;
  readonly #options: CellLocatorOptions;
  #structure: Structure | undefined;
  #readers: Readers | undefined;

  constructor(dataset: Dataset, options: CellLocatorOptions = {}) {
    this.#dataset = checkDataset(dataset);
    this.#options = checkOptions('CellLocator', LOCATOR_OPTIONS, options);
    if (this.#options.lazy === false) this.build();
  }

  get dataset(): Dataset {
    return this.#dataset;
  }

  get isBuilt(): boolean {
    return this.#structure !== undefined;
  }

  /** The structure in use. `'grid'` is arithmetic on a grid's axes. */
  get structure(): 'bvh' | 'bins' | 'grid' {
    return this.#built().layout.kind;
  }

  /** The deepest level that there is. Level 0 is one box round everything. */
  get level(): number {
    return this.#built().layout.level;
  }

  /** The tolerance of a query that gives none. */
  get tolerance(): number {
    return this.#options.tolerance ?? this.#built().tolerance;
  }

  /** The memory that the structure holds now. */
  get byteLength(): number {
    const arrays = Object.values(this.#structure?.layout ?? {}).filter(isTypedArray);
    return arrays.reduce((sum, { byteLength }) => sum + byteLength, 0);
  }

  /** Builds the structure from nothing, now. */
  build(): this {
    return this.adopt(this.#dataset, buildStructure(inlineExecutor, this.#dataset, this.#options));
  }

  /**
   * Follows points that have moved, in place or in another dataset with the same cells. A hierarchy
   * keeps its tree and fits new boxes. If the number of cells differs, it is built anew.
   */
  refit(dataset: Dataset = this.#dataset): this {
    const old = this.#structure;
    const fits = checkDataset(dataset).cellCount === this.#dataset.cellCount;
    if (!old || !fits || this.#options.keepCellLists === false) {
      this.#dataset = dataset;
      return old ? this.build() : this;
    }
    return this.adopt(dataset, refitStructure(inlineExecutor, dataset, old, this.#options));
  }

  /** Lets go of the structure. The next query builds it again. */
  free(): void {
    this.#structure = this.#readers = undefined;
  }

  /** @internal Takes a structure that was built for a dataset, such as in a worker. */
  adopt(dataset: Dataset, structure: Structure): this {
    const { layout } = structure;
    const drops = this.#options.keepCellLists === false && layout.kind !== 'grid';
    this.#dataset = dataset;
    this.#structure = drops
      ? { ...structure, layout: { ...layout, cells: new Int32Array(0), cellBoxes: undefined } }
      : structure;
    this.#readers = undefined;
    return this;
  }

  /** The solid that holds a point, or else the nearest cell within the tolerance. */
  findCell(point: ArrayLike<number>, options: FindCellOptions = {}): CellPlace | undefined {
    const { tolerance = this.tolerance, guess } = checkOptions('findCell', WITH_GUESS, options);
    if (guess !== undefined) checkIndex('cell', guess, this.#dataset.cellCount);
    return this.#placeOf(
      this.#ready().finder.find(checkPoint('point', point), 0, tolerance, guess),
    );
  }

  /** The nearest point of any cell. Inside a solid, that is the point itself. */
  closestPoint(point: ArrayLike<number>, options: ClosestPointOptions = {}): CellPlace | undefined {
    const { radius = Infinity } = checkOptions('closestPoint', WITH_RADIUS, options);
    return this.#placeOf(this.#ready().finder.closest(checkPoint('point', point), 0, radius));
  }

  /** Whether a point lies in a solid cell, or inside a closed surface, however that is oriented. */
  contains(point: ArrayLike<number>): boolean {
    const x = checkPoint('point', point);
    const { finder, segment, structure } = this.#ready();
    if (finder.find(x, 0, 0) >= 0) return true;
    return isEnclosed(segment, x, structure);
  }

  /** Where a segment first meets a cell. For a solid, that is its boundary, from either side. */
  intersectLine(
    start: ArrayLike<number>,
    end: ArrayLike<number>,
    options: ToleranceOptions = {},
  ): LineHit | undefined {
    const segment = this.#segment('intersectLine', options);
    const cell = segment.first(checkPoint('start', start), checkPoint('end', end));
    return cell < 0 ? undefined : toLineHit(this.#dataset, segment, cell, segment.limit);
  }

  /** Every hit of a segment. A surface that is crossed where its cells join is hit once. */
  intersectLineAll(
    start: ArrayLike<number>,
    end: ArrayLike<number>,
    options: ToleranceOptions = {},
  ): LineCrossings {
    const segment = this.#segment('intersectLineAll', options);
    const [from, to] = [checkPoint('start', start), checkPoint('end', end)];
    const hits = findCrossings(segment, from, to).map(({ cell, t, entering }) => ({
      ...toLineHit(this.#dataset, segment, cell, t),
      entering,
    }));
    return { hits, startsInside: this.contains(from) };
  }

  /** The cells whose own bounds overlap or touch a box, in rising order. */
  cellsWithinBounds(bounds: Bounds): Int32Array {
    const given = { bounds: bounds ?? null };
    const checked = checkOptions('cellsWithinBounds', { bounds: { kind: 'bounds' } }, given);
    return cellsInBox(this.#ready(), checked.bounds);
  }

  /** The cells that a segment meets or lies in, in the order that it comes to them. */
  cellsAlongLine(
    start: ArrayLike<number>,
    end: ArrayLike<number>,
    options: ToleranceOptions = {},
  ): Int32Array {
    const segment = this.#segment('cellsAlongLine', options);
    return cellsAlongSegment(segment, checkPoint('start', start), checkPoint('end', end));
  }

  /** The cells that a plane cuts or touches, in rising order. A curved cell counts by its box. */
  cellsAlongPlane(options: CellsAlongPlaneOptions = {}): Int32Array {
    const plane = checkOptions('cellsAlongPlane', PLANE, options);
    const { origin = this.#dataset.center, normal = 'x', tolerance = 0 } = plane;
    return cellsOnPlane(this.#ready(), origin, toUnitVector(normal), tolerance);
  }

  /** `findCell` for each of a flat list of x, y, z triples. */
  findCells(points: ArrayLike<number>, options: ToleranceOptions = {}): CellPlaces {
    return placePoints(inlineExecutor, this.#ready(), this.findRequest(points, options));
  }

  /** `closestPoint` for each of a flat list of x, y, z triples. */
  closestPoints(points: ArrayLike<number>, options: ClosestPointOptions = {}): CellPlaces {
    return placePoints(inlineExecutor, this.#ready(), this.closestRequest(points, options));
  }

  /** `intersectLine` for each pair from two flat lists of x, y, z triples. */
  intersectLines(
    starts: ArrayLike<number>,
    ends: ArrayLike<number>,
    options: ToleranceOptions = {},
  ): FirstHits {
    return castSegments(inlineExecutor, this.#ready(), this.castRequest(starts, ends, options));
  }

  /** @internal A checked batch, for any thread. */
  findRequest(points: ArrayLike<number>, options: ToleranceOptions): PlaceRequest {
    return {
      query: 'find',
      points: toPoints(points),
      within: this.#toleranceOf('findCells', options),
    };
  }

  /** @internal */
  closestRequest(points: ArrayLike<number>, options: ClosestPointOptions): PlaceRequest {
    const { radius = Infinity } = checkOptions('closestPoints', WITH_RADIUS, options);
    return { query: 'closest', points: toPoints(points), within: radius };
  }

  /** @internal */
  castRequest(
    starts: ArrayLike<number>,
    ends: ArrayLike<number>,
    options: ToleranceOptions,
  ): CastRequest {
    const tolerance = this.#toleranceOf('intersectLines', options);
    const request = { starts: toPoints(starts), ends: toPoints(ends), tolerance };
    checkPairs(request.starts, request.ends);
    return request;
  }

  /** The boxes of a level that hold cells, as six quads each. Default: the deepest level. */
  boxes(level: number = this.level): PolyData {
    checkOptions('boxes', { level: { kind: wholeNumber(0) } }, { level });
    return drawBoxes(this.#built(), level);
  }

  #built(): Structure {
    return this.#structure ?? (this.build().#structure as Structure);
  }

  #ready(): Readers {
    if (this.#options.keepCellLists === false) {
      throw new CellwrightError(
        'bad-option',
        'This locator has only its boxes; leave keepCellLists on to make queries',
      );
    }
    const { cellData, pointData } = this.#dataset;
    const ghosts = [cellData.get(GHOST_ARRAY), pointData.get(GHOST_ARRAY)];
    if (this.#readers?.ghosts.every((array, i) => array === ghosts[i])) return this.#readers;
    const located = { geometry: geometryOf(this.#dataset), structure: this.#built() };
    const [finder, segment] = [new CellFinder(located), new Segment(located, 0)];
    this.#readers = { ...located, finder, segment, ghosts };
    return this.#readers;
  }

  #toleranceOf(query: string, options: ToleranceOptions): number {
    return checkOptions(query, WITH_TOLERANCE, options).tolerance ?? this.tolerance;
  }

  #segment(query: string, options: ToleranceOptions): Segment {
    const { segment } = this.#ready();
    segment.tolerance = this.#toleranceOf(query, options);
    return segment;
  }

  #placeOf(cell: number): CellPlace | undefined {
    const { finder } = this.#readers as Readers;
    return cell < 0 ? undefined : toCellPlace(this.#dataset, cell, finder, finder.position);
  }
}
