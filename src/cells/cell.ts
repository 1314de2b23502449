import type { Bounds } from '../data/bounds.ts';
import { CellCursor, cellSourceOf } from '../data/cell-source.ts';
import { CellType, cellTypeInfo } from '../data/cell-type.ts';
import { type Dataset, isDataset, pointSourceOf } from '../data/dataset.ts';
import { toPoints } from '../data/dataset-base.ts';
import type { PointSource } from '../data/point-source.ts';
import { CellwrightError } from '../errors.ts';
import { type Adjacency, adjacencyOf, edgesOf } from './adjacency.ts';
import { cellsIntersect, closestSide, inflateCell } from './boundary.ts';
import { cellBounds } from './bounds.ts';
import { CellBuffer } from './cell-buffer.ts';
import { type CellCut, cutCell } from './cut/cut-cell.ts';
import { distanceFromDomain } from './domain.ts';
import { intersectLine } from './intersect-line.ts';
import { evaluateLocation, fieldDerivatives, parametricCenter } from './mapping.ts';
import { cellCentroid, measureCell } from './measure.ts';
import { type CellPosition, type Containment, evaluatePosition } from './position.ts';
import { boundingSphere } from './spheres.ts';
import { Simplices } from './split-face.ts';
import { triangulateCell } from './triangulate.ts';

type Numbers = ArrayLike<number>;
type Lists = readonly (readonly number[])[];

export interface CellInit {
  type: CellType;
  /** x, y, z triples in VTK's order. They are copied. */
  points: Numbers;
  /** The points' ids in their mesh, which make neighbours split alike. Default: 0, 1, 2 and so on. */
  pointIds?: Numbers;
  /** A polyhedron's faces, as places among its points. They may wind either way. */
  faces?: Lists;
  /** A Lagrange cell's degree along r, s and t. Default: the same along each, to fit its points. */
  degrees?: readonly [number, number, number];
}

export interface CellCutOptions {
  /** A crossing this near a point, as a fraction of its edge, moves onto the point. Default: 0. */
  mergeTolerance?: number;
}

export interface CellClipOptions extends CellCutOptions {
  /** Keeps the values below instead. Default: false. */
  invert?: boolean;
}

/** Vertices, segments, triangles or tetrahedra, as the cell's dimension says. */
export interface Triangulation {
  /** Each simplex, as places among the cell's points and then among `centers`. */
  readonly simplices: number[][];
  /** The points that some non-convex solids need within. Each is the mean of a list of points. */
  readonly centers: Lists;
}

function refuse(message: string): never {
  throw new CellwrightError('bad-option', message);
}

/**
 * One cell of any type, from a dataset or from coordinates. Load one cell after another into the
 * same object, and pass `out` arrays, to work without allocating. A `subId` picks the piece of a
 * polyline, a strip or a poly-vertex.
 */
export class Cell {
  readonly #cell = new CellBuffer();
  #source: { dataset: Dataset; cursor: CellCursor; points: PointSource } | undefined;

  /** Default: an empty cell. */
  constructor(init?: CellInit) {
    if (init) this.set(init);
  }

  /** A cell of a dataset. */
  static of(dataset: Dataset, id: number): Cell {
    return new Cell().load(dataset, id);
  }

  /** Becomes a cell of a dataset, with the type and point order that the dataset reports. */
  load(dataset: Dataset, id: number): this {
    if (this.#source === undefined || this.#source.dataset !== dataset) {
      if (!isDataset(dataset)) refuse('A cell loads from a dataset; of a tree, choose one block');
      const cursor = new CellCursor(cellSourceOf(dataset));
      this.#source = { dataset, cursor, points: pointSourceOf(dataset) };
    }
    const type = dataset.cellType(id);
    const { cursor, points } = this.#source;
    if (cursor.moveTo(id).type !== type) {
      // A grid's cursor goes round each layer as a quad does, where a pixel zigzags.
      cursor.type = type;
      for (let at = 2; at < cursor.size; at += 4) {
        const third = cursor.ids[at];
        cursor.ids[at] = cursor.ids[at + 1];
        cursor.ids[at + 1] = third;
      }
    }
    this.#cell.load(cursor, points);
    return this;
  }

  /** Becomes a cell with these coordinates. */
  set({ type, points, pointIds, faces, degrees }: CellInit): this {
    const info = cellTypeInfo(type) ?? refuse(`${type} is not a VTK cell type`);
    const coords = toPoints(points);
    const size = coords.length / 3;
    const least = info.pointCount ?? cellTypeInfo(info.linearType)?.pointCount ?? 0;
    if (size < least || (info.pointCount !== undefined && size > least)) {
      refuse(`A ${info.name} needs ${least} points, and was given ${size}`);
    }
    if (pointIds && pointIds.length !== size) refuse(`${size} points have ${pointIds.length} ids`);
    if (type === CellType.Polyhedron && !faces) refuse('A Polyhedron needs its faces');
    const idOf = (place: number): number => {
      if (coords[3 * place] === undefined || !Number.isInteger(place)) {
        refuse(`A face refers to point ${place}, but there are only ${size} points`);
      }
      return pointIds ? pointIds[place] : place;
    };
    const cell = this.#cell.reset(
      type,
      size,
      faces?.map((face) => face.map(idOf)),
    );
    for (let i = 0; i < size; i++) cell.ids[i] = idOf(i);
    cell.coords.set(coords);
    if (degrees && !(degrees.length === 3 && degrees.every(Number.isInteger))) {
      refuse('The degrees of a cell are three whole numbers');
    }
    if (degrees) cell.degrees.set(degrees);
    return this;
  }

  get type(): CellType {
    return this.#cell.type as CellType;
  }

  /** 0 for points, 1 for lines, 2 for surfaces and 3 for solids. */
  get dimension(): number {
    return this.#cell.dimension;
  }

  get pointCount(): number {
    return this.#cell.size;
  }

  /** A copy of the points' ids in their dataset. */
  get pointIds(): Int32Array {
    return this.#cell.ids.slice(0, this.pointCount);
  }

  /** A copy of the x, y and z of each point. */
  get points(): Float64Array {
    return this.#cell.coords.slice(0, 3 * this.pointCount);
  }

  /** The points of each edge, as places in the cell, in VTK's order. Points and lines have none. */
  get edges(): Lists {
    return this.#cell.element.edges?.(this.#cell) ?? edgesOf(this.#cell);
  }

  /** The points of each face of a solid, as places in the cell. Their corners wind outwards. */
  get faces(): Lists {
    return this.dimension < 3 ? [] : (this.#cell.element.faces?.(this.#cell) ?? this.#cell.faces);
  }

  /** Which points, edges and faces of a solid meet. */
  get adjacency(): Adjacency {
    return adjacencyOf(this.#cell);
  }

  /** The least box round the cell. A curved one may reach past its points. */
  get bounds(): Bounds {
    return cellBounds(this.#cell);
  }

  /** The volume, area, length or number of points. Negative for a solid that is inside out. */
  get size(): number {
    return measureCell(this.#cell);
  }

  /** Whether a solid's points come in the mirror image of VTK's order. */
  get isInsideOut(): boolean {
    return this.size < 0;
  }

  /** The r, s and t of each point. None for a polyline, a strip or a poly-vertex. */
  get parametricCoords(): Float64Array {
    const { element } = this.#cell;
    return Float64Array.from(element.parametricCoords?.(this.#cell) ?? element.domain.corners);
  }

  get parametricCenter(): Float64Array {
    return parametricCenter(this.#cell).slice();
  }

  /** The centre of mass. */
  centroid(out: Float64Array = new Float64Array(3)): Float64Array {
    cellCentroid(this.#cell, out);
    return out;
  }

  /** The x, y, z and radius of the least sphere round the points. */
  boundingSphere(out: Float64Array = new Float64Array(4)): Float64Array {
    boundingSphere(this.#cell.coords, this.pointCount, out);
    return out;
  }

  /** How far parametric coordinates lie outside the cell's range of them; 0 within it. */
  parametricDistance(parametricCoords: Numbers): number {
    return distanceFromDomain(this.#cell.element.domain, parametricCoords);
  }

  /** The weight of each point. */
  shapeFunctions(
    parametricCoords: Numbers,
    out: Float64Array = new Float64Array(this.pointCount),
    subId = 0,
  ): Float64Array {
    this.#cell.element.shapeFunctions(this.#cell, parametricCoords, out, subId);
    return out;
  }

  /** For each point in turn, the derivatives of its weight by r, s and t. */
  shapeDerivatives(
    parametricCoords: Numbers,
    out: Float64Array = new Float64Array(3 * this.pointCount),
    subId = 0,
  ): Float64Array {
    this.#cell.element.shapeDerivatives(this.#cell, parametricCoords, out, subId);
    return out;
  }

  /** The position at parametric coordinates. */
  evaluateLocation(
    parametricCoords: Numbers,
    out: Float64Array = new Float64Array(3),
    subId = 0,
  ): Float64Array {
    evaluateLocation(this.#cell, parametricCoords, out, subId);
    return out;
  }

  /**
   * Fills `out` with the parametric coordinates, weights and closest point of a position. It is
   * inside a line or a surface if its projection is.
   *
   * @param tolerance How far outside still counts, as a fraction of the cell. Default: 1e-9.
   */
  evaluatePosition(position: Numbers, out: CellPosition, tolerance?: number): Containment {
    return evaluatePosition(this.#cell, position, out, tolerance);
  }

  /** The corners of the face, edge or end that is nearest to parametric coordinates. */
  closestBoundary(parametricCoords: Numbers, subId = 0): readonly number[] {
    return closestSide(this.#cell, parametricCoords, subId);
  }

  /**
   * Whether a segment meets the cell, or the boundary of a solid. Fills `out` with the first hit.
   *
   * @param tolerance A miss by this distance still counts. Default: 0.
   */
  intersectLine(start: Numbers, end: Numbers, out: CellPosition, tolerance = 0): boolean {
    return intersectLine(this.#cell, start, end, tolerance, out);
  }

  /** Whether two cells overlap, touch, or come within `tolerance`, which is 0 by default. */
  intersectsCell(other: Cell, tolerance = 0): boolean {
    return cellsIntersect(this.#cell, other.#cell, tolerance);
  }

  /**
   * The x, y and z derivatives of each component of a field; zeros where the cell is degenerate.
   *
   * @param values A tuple for each point of the cell.
   */
  derivatives(
    parametricCoords: Numbers,
    values: Numbers,
    out?: Float64Array,
    subId = 0,
  ): Float64Array {
    const components = values.length / this.pointCount;
    if (!Number.isInteger(components)) {
      refuse(`${values.length} values do not make a tuple for each of ${this.pointCount} points`);
    }
    const result = out ?? new Float64Array(3 * components);
    fieldDerivatives(this.#cell, parametricCoords, values, components, result, subId);
    return result;
  }

  /** Splits the cell so that its neighbours, split likewise, agree on each shared face. */
  triangulate(): Triangulation {
    const out = new Simplices();
    triangulateCell(this.#cell, out);
    return { simplices: out.toLoops(), centers: out.centers };
  }

  /** Where a field with a value at each point equals `level`: triangles, lines or vertices. */
  contour(values: Numbers, level: number, { mergeTolerance = 0 }: CellCutOptions = {}): CellCut {
    const mode = { output: 'triangles', keepBelow: false } as const;
    return cutCell(this.#cell, this.#heights(values, level), mode, mergeTolerance);
  }

  /** The part of the cell where a field with a value at each point is at least `level`. */
  clip(values: Numbers, level: number, options: CellClipOptions = {}): CellCut {
    const mode = { output: 'cells', keepBelow: options.invert ?? false } as const;
    return cutCell(this.#cell, this.#heights(values, level), mode, options.mergeTolerance ?? 0);
  }

  /** Moves each face, edge or end outwards by a distance. The dataset is not changed. */
  inflate(distance: number): this {
    if (this.#cell.element.form === 'curved') {
      throw new CellwrightError('unsupported', 'A curved cell cannot be inflated; split it first');
    }
    inflateCell(this.#cell, distance);
    return this;
  }

  #heights(values: Numbers, level: number): Float64Array {
    if (values.length < this.pointCount) {
      refuse(`The cell has ${this.pointCount} points, but was given ${values.length} values`);
    }
    return Float64Array.from(values, (value) => value - level);
  }
}
