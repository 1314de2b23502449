import { CellBuffer } from '../cells/cell-buffer.ts';
import { elementOf } from '../cells/elements/catalog.ts';
import { floatScratch } from '../cells/vectors.ts';
import { CellCursor, type CellSource, commonType } from '../data/cell-source.ts';
import { CellType, cellTypeInfo } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import type { PointSource } from '../data/point-source.ts';
import type { Executor } from '../parallel/executor.ts';
import { PARABOLIC, STRAIGHT, WAVY } from './pieces.ts';
import { canBend } from './seed-cells.ts';

/** Cells with any basis, over the parametric domains of the linear cells that their corners form. */
export interface CellEvaluator {
  /** Writes x, y and z, and then the fields. Calls for one cell come together. */
  evaluate(cell: number, parametricCoords: Float64Array, out: Float64Array): void;
}

/** A dataset's cells as plain data, of which each thread makes its own evaluator. */
export interface CurvedMesh {
  readonly cells: CellSource;
  readonly points: PointSource;
  /** `fieldCount` values for each point. */
  readonly fields: Float64Array;
  readonly fieldCount: number;
}

const IS_CURVED = Uint8Array.from({ length: 256 }, (_, type) =>
  Number(canBend(type) && elementOf(type).form === 'curved'),
);

/** For each type of simplex, the most points that it has at degree 2. */
const PARABOLIC_SIZES = Uint8Array.from({ length: 256 }, (_, type) => {
  const linear: number[] = [CellType.Line, CellType.Triangle, CellType.Tetra];
  return [3, 6, 10][linear.indexOf(cellTypeInfo(type)?.linearType ?? CellType.Empty)] ?? 0;
});

export function hasCurvedCells({ types }: Cells): boolean {
  // Every cut asks, and a mesh of one type is told four cells at a time.
  if (commonType(types, 0, types.length) >= 0) return Boolean(IS_CURVED[types[0]]);
  for (let cell = 0; cell < types.length; cell++) if (IS_CURVED[types[cell]]) return true;
  return false;
}

export function bendsOf({ allocate }: Executor, { types, offsets }: Cells): Uint8Array {
  const bends = allocate(Uint8Array, types.length);
  for (let cell = 0; cell < types.length; cell++) {
    const isParabolic = offsets[cell + 1] - offsets[cell] <= PARABOLIC_SIZES[types[cell]];
    bends[cell] = IS_CURVED[types[cell]] ? (isParabolic ? PARABOLIC : WAVY) : STRAIGHT;
  }
  return bends;
}

const weightScratch = floatScratch();

export class MeshEvaluator implements CellEvaluator {
  /** The cell that was last weighed. */
  readonly buffer: CellBuffer = new CellBuffer();
  readonly #mesh: CurvedMesh;
  readonly #cursor: CellCursor;
  readonly #onLine = new Float64Array(3);

  constructor(mesh: CurvedMesh) {
    this.#mesh = mesh;
    this.#cursor = new CellCursor(mesh.cells);
  }

  /** The weight of each point of a cell, in scratch memory. */
  weigh(cell: number, p: Float64Array): Float64Array {
    const { buffer } = this;
    if (cell !== this.#cursor.cell) buffer.load(this.#cursor.moveTo(cell), this.#mesh.points);
    const { element } = buffer;
    const weights = weightScratch(buffer.size);
    if (buffer.dimension === 1) {
      // The cubic line's parameter starts at -1.
      const { corners } = element.domain;
      this.#onLine[0] = corners[0] + p[0] * (corners[3] - corners[0]);
    }
    element.shapeFunctions(buffer, buffer.dimension === 1 ? this.#onLine : p, weights, 0);
    return weights;
  }

  evaluate(cell: number, p: Float64Array, out: Float64Array): void {
    const weights = this.weigh(cell, p);
    const { coords, ids, size } = this.buffer;
    const { fields, fieldCount } = this.#mesh;
    // Summing offsets keeps the digits of a small cell far from the origin.
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 1; i < size; i++) {
      x += weights[i] * (coords[3 * i] - coords[0]);
      y += weights[i] * (coords[3 * i + 1] - coords[1]);
      z += weights[i] * (coords[3 * i + 2] - coords[2]);
    }
    out[0] = coords[0] + x;
    out[1] = coords[1] + y;
    out[2] = coords[2] + z;
    for (let k = 0; k < fieldCount; k++) {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += weights[i] * fields[fieldCount * ids[i] + k];
      out[3 + k] = sum;
    }
  }
}
