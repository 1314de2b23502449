import type { CellCursor, Shaping } from '../data/cell-source.ts';
import { CellType } from '../data/cell-type.ts';
import { type PointSource, readPoint } from '../data/point-source.ts';
import { isBezier } from './curved/scheme.ts';
import { elementOf, hasOwnElement } from './elements/catalog.ts';
import type { Element } from './elements/element.ts';
import { hullFaces } from './hull.ts';
import { simpleLoops } from './loops.ts';
import { orientFaces } from './orient-faces.ts';
import { facesOf } from './shape.ts';
import { flattenFaces, Simplices, splitFace } from './split-face.ts';
import { cornerCountOf, faceLoopsOf, type Loop } from './topology.ts';
import { floatScratch } from './vectors.ts';

const NO_FACES: readonly Loop[] = [];

/**
 * One cell at a time, in memory that is used again for the next. `ids` and `coords` may be longer
 * than the cell needs. Only a polyhedron or a convex point set allocates, for its faces.
 */
export class CellBuffer {
  type: number = CellType.Empty;
  element: Element = elementOf(CellType.Empty);
  dimension = 0;
  /** The number of points that the element uses. */
  size = 0;
  /** The dataset's id of each point. Their order decides how the cell is split. */
  ids = new Int32Array(8);
  /** The x, y and z of each point. */
  coords = new Float64Array(24);
  /** The degree along each axis, for a higher-order type. Zeros where `size` implies it. */
  readonly degrees = new Int32Array(3);
  /** The weight of each control point of a rational Bézier cell. */
  rationalWeights: Float64Array | undefined;
  readonly #weightScratch = floatScratch();
  /** A polyhedron's faces as they were given, over the dataset's ids. */
  #listedFaces = NO_FACES;
  #faces: readonly Loop[] | undefined;
  #flatFaces: readonly Loop[] | undefined;
  readonly #shell = new Simplices();
  #hasShell = false;

  /** Reads the cell that a cursor is at. */
  load(cursor: CellCursor, points: PointSource): this {
    const { type, start, ids: from } = cursor;
    const listed = type === CellType.Polyhedron ? cursor.source.explicit?.faces : undefined;
    if (listed) {
      const faces = facesOf(listed, cursor.cell);
      const all = new Set([...from.subarray(start, start + cursor.size), ...faces.flat()]);
      this.reset(type, all.size, faces).ids.set([...all]);
    } else {
      const { ids, size } = this.reset(type, cursor.size);
      for (let i = 0; i < size; i++) ids[i] = from[start + i];
    }
    const { shaping } = cursor.source;
    if (shaping && type >= CellType.LagrangeCurve) this.#readShaping(shaping, cursor.cell);
    const { ids, coords, size } = this;
    for (let i = 0; i < size; i++) readPoint(points, ids[i], coords, 3 * i);
    return this;
  }

  /** Makes room for a cell, whose `ids`, `coords` and any `degrees` the caller then writes. */
  reset(type: number, pointCount: number, faces: readonly Loop[] = NO_FACES): this {
    if (type !== this.type) {
      this.type = type;
      this.element = elementOf(type);
      this.dimension = this.element.domain.dimension;
    }
    const size = hasOwnElement(type) ? pointCount : cornerCountOf(type, pointCount);
    this.size = type === CellType.Empty ? 0 : size;
    if (pointCount > this.ids.length) {
      this.ids = new Int32Array(2 * pointCount);
      this.coords = new Float64Array(6 * pointCount);
    }
    this.degrees[0] = this.degrees[1] = this.degrees[2] = 0;
    this.rationalWeights = undefined;
    this.#listedFaces = faces;
    this.forgetShape();
    return this;
  }

  /** Drops what was derived from `coords`, after they have changed. */
  forgetShape(): void {
    this.#faces = this.#flatFaces = undefined;
    this.#hasShell = false;
  }

  /** A solid's outward faces, or the outline of a flat cell of fixed size, over its corners. */
  get faces(): readonly Loop[] {
    this.#faces ??= faceLoopsOf(this.type) ?? this.#findFaces();
    return this.#faces;
  }

  /** The faces, with each warped one split into the triangles that `shell` has for it. */
  get flatFaces(): readonly Loop[] {
    this.#flatFaces ??= flattenFaces(this, this.faces);
    return this.#flatFaces;
  }

  /** The outward triangles round a solid's corners, or the simplices between another cell's. */
  get shell(): Simplices {
    const shell = this.#shell;
    if (this.#hasShell) return shell;
    this.#hasShell = true;
    const { dimension, element, size, type } = this;
    shell.clear(Math.min(dimension, 2) + 1);
    if (element.form === 'pieces' || dimension < 2) {
      const corners = cornerCountOf(type, size);
      for (let i = 0; i + dimension < corners; i++) {
        const flip = dimension === 2 ? i & 1 : 0;
        shell.add(i + flip, i + 1 - flip, i + 2);
      }
    } else if (dimension === 2 && element.form === 'free') {
      splitFace(this, undefined, shell);
    } else for (const face of this.faces) splitFace(this, face, shell);
    return shell;
  }

  #readShaping({ degrees, weights }: Shaping, cell: number): void {
    for (let k = 0; degrees && k < 3; k++) this.degrees[k] = degrees[3 * cell + k];
    if (!weights || !isBezier(this.type)) return;
    this.rationalWeights = this.#weightScratch(this.size);
    for (let i = 0; i < this.size; i++) this.rationalWeights[i] = weights[this.ids[i]];
  }

  #findFaces(): readonly Loop[] {
    if (this.dimension < 3) return NO_FACES;
    const ids = Array.from(this.ids.subarray(0, this.size));
    if (this.type === CellType.ConvexPointSet) return hullFaces(this.coords, ids);
    const places = new Map(ids.map((id, place) => [id, place]));
    const loops = this.#listedFaces.map((face) => face.map((id) => places.get(id) as number));
    return orientFaces(loops.flatMap(simpleLoops), this.coords);
  }
}
