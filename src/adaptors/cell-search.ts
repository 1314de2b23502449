import { CellBuffer } from '../cells/cell-buffer.ts';
import { elementOf } from '../cells/elements/catalog.ts';
import type { Basis } from '../cells/elements/element.ts';
import {
  CellPosition,
  evaluatePosition,
  findParametricCoords,
  solidContains,
} from '../cells/position.ts';
import type { Numbers } from '../cells/vectors.ts';
import type { Vec3 } from '../data/bounds.ts';
import { CellType } from '../data/cell-type.ts';
import { UnstructuredGrid } from '../data/meshes.ts';
import { CellLocator } from '../locators/cell-locator.ts';
import { diagonalOf, shapeOf } from './sample-mesh.ts';
import type { AdaptorPlace, SolverMesh } from './solver-mesh.ts';
import { dimensionOf } from './topology.ts';

/** How far a cell may bulge past the box of its samples, as a part of that box's diagonal. */
const BULGE = 0.1;
const DIFFERENCE = 1e-5;

/**
 * Finds positions in a solver's cells. Any map from parametric coordinates to space is a cell of four
 * points, an origin and three axes, whose weights are the coordinates. So the searches of
 * Cellwright's own curved cells serve here too.
 */
export class CellSearch {
  readonly #mesh: SolverMesh;
  readonly #types: Uint8Array;
  readonly #boxes: Float64Array;
  readonly #locator: CellLocator;
  readonly #frame = new CellBuffer();
  readonly #at = new CellPosition();
  readonly #p = new Float64Array(3);
  readonly #x = new Float64Array(3);
  readonly #weights = new Float64Array(4);
  #cell = 0;
  #scale = 1;

  constructor(mesh: SolverMesh, types: Uint8Array, boxes: Float64Array) {
    this.#mesh = mesh;
    this.#types = types;
    this.#boxes = boxes;
    // The locator needs only the box of each cell, which is that of its diagonal.
    const points = boxes.map((_, at) => {
      const [first, end, axis] = [at - (at % 6), at % 6 < 3 ? 0 : 1, at % 3];
      return boxes[first + 2 * axis + end] + (2 * end - 1) * BULGE * diagonalOf(boxes, first);
    });
    const connectivity = Int32Array.from({ length: 2 * types.length }, (_, i) => i);
    const cells = { types: CellType.Line, connectivity };
    this.#locator = new CellLocator(new UnstructuredGrid({ points, cells }));
  }

  /** The solid that holds a point, or else the nearest cell within the tolerance. */
  find(point: Vec3, tolerance: number): AdaptorPlace | undefined {
    const [[x0, x1], [y0, y1], [z0, z1]] = point.map((x) => [x - tolerance, x + tolerance]);
    const near = this.#locator.cellsWithinBounds([x0, x1, y0, y1, z0, z1]);
    const at = this.#at;
    const p = at.parametricCoords;
    const isSolid = (cell: number): boolean => dimensionOf(this.#types[cell]) === 3;
    for (const cellId of near.filter(isSolid)) {
      if (solidContains(this.#load(cellId), point, p)) return placeOf(cellId, p);
    }
    let nearest: AdaptorPlace | undefined;
    let least = tolerance * tolerance;
    for (const cellId of near) {
      evaluatePosition(this.#load(cellId), point, at);
      if (!(at.squaredDistance <= least)) continue;
      least = at.squaredDistance;
      findParametricCoords(this.#frame, at.point, p);
      nearest = placeOf(cellId, p);
    }
    return nearest;
  }

  #load(cell: number): CellBuffer {
    const frame = this.#frame.reset(CellType.Tetra, 4);
    const { domain, center } = elementOf(shapeOf(this.#types[cell]));
    const [shapeFunctions, shapeDerivatives] = [this.#weigh, this.#differentiate];
    frame.element = { domain, center, form: 'curved', shapeFunctions, shapeDerivatives };
    frame.dimension = domain.dimension;
    this.#cell = cell;
    this.#scale = diagonalOf(this.#boxes, 6 * cell) || 1;
    for (let at = 0; at < 12; at++) {
      const isTip = at > 2 && at % 4 === 3;
      frame.coords[at] = this.#boxes[6 * cell + 2 * (at % 3)] + (isTip ? this.#scale : 0);
    }
    return frame;
  }

  #weighNear(p: Numbers, axis: number, step: number, out: Float64Array): void {
    for (let k = 0; k < 3; k++) this.#p[k] = p[k] + (k === axis ? step : 0);
    this.#mesh.position(this.#cell, this.#p, this.#x);
    for (let k = 0; k < 3; k++) out[k + 1] = (this.#x[k] - this.#frame.coords[k]) / this.#scale;
    out[0] = 1 - out[1] - out[2] - out[3];
  }

  readonly #weigh: Basis = (_, p, out) => this.#weighNear(p, 0, 0, out);

  readonly #differentiate: Basis = ({ dimension }, p, out) => {
    out.fill(0, 0, 12);
    for (let axis = 0; axis < dimension; axis++) {
      for (let sign = -1; sign <= 1; sign += 2) {
        this.#weighNear(p, axis, sign * DIFFERENCE, this.#weights);
        for (let i = 0; i < 4; i++) out[3 * i + axis] += this.#weights[i] / (2 * sign * DIFFERENCE);
      }
    }
  };
}

function placeOf(cellId: number, [r, s, t]: Float64Array): AdaptorPlace {
  return { cellId, parametricCoords: [r, s, t] };
}
