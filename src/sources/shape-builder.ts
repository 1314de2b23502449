import { mat3, quat } from 'gl-matrix';
import type { Vec3 } from '../data/bounds.ts';
import { CellArray } from '../data/cell-array.ts';
import { simplestCellType } from '../data/cell-type.ts';
import { Column } from '../data/column.ts';
import { PolyData } from '../data/meshes.ts';
import { type Direction, toUnitVector } from '../options.ts';

export const ORIGIN: Vec3 = [0, 0, 0];

/** A turn of a shape that takes one of its axes to a direction. */
export interface Turn {
  readonly from: Direction;
  readonly to: Direction;
}

/** Collects a shape that is described about the origin, and puts it in its place. */
export class ShapeBuilder {
  readonly cells = new CellArray();
  readonly #points = new Column(new Float64Array(0));
  readonly #normals = new Column(new Float32Array(0));
  readonly #textureCoords = new Column(new Float32Array(0));
  readonly #center: Vec3;
  /** Column by column. */
  readonly #rotation: mat3;

  constructor(center: Vec3 = ORIGIN, turn: Turn = { from: 'x', to: 'x' }) {
    this.#center = center;
    this.#rotation = shortestTurn(toUnitVector(turn.from), toUnitVector(turn.to));
  }

  get pointCount(): number {
    return this.#points.length / 3;
  }

  /** Returns the point's id. Either all points have a normal, or none; so too texture coordinates. */
  point(position: Vec3, normal?: Vec3, textureCoords?: readonly [u: number, v: number]): number {
    for (let axis = 0; axis < 3; axis++) {
      this.#points.push(this.#center[axis] + this.#turned(position, axis));
      if (normal) this.#normals.push(this.#turned(normal, axis));
    }
    for (const coordinate of textureCoords ?? []) this.#textureCoords.push(coordinate);
    return this.pointCount - 1;
  }

  polygon(ids: readonly number[]): void {
    this.cells.append(simplestCellType(2, ids.length), ids);
  }

  finish(): PolyData {
    const { cells } = this;
    cells.squeeze();
    const shape = new PolyData({ points: this.#points.values.slice(), cells, trusted: true });
    if (this.#normals.length > 0) {
      const values = this.#normals.values.slice();
      shape.pointData.add({ name: 'Normals', values, components: 3 }, 'normals');
    }
    if (this.#textureCoords.length > 0) {
      const values = this.#textureCoords.values.slice();
      shape.pointData.add({ name: 'TCoords', values, components: 2 }, 'textureCoords');
    }
    return shape;
  }

  #turned(vector: Vec3, axis: number): number {
    const m = this.#rotation;
    return m[axis] * vector[0] + m[3 + axis] * vector[1] + m[6 + axis] * vector[2];
  }
}

/** gl-matrix's own `rotationTo` treats directions within a tenth of a degree as equal. */
function shortestTurn([ax, ay, az]: Vec3, [bx, by, bz]: Vec3): mat3 {
  const axis = [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
  const sine = Math.hypot(...axis);
  const angle = Math.atan2(sine, ax * bx + ay * by + az * bz);
  // Between opposite directions, any axis across them will do.
  const unit = sine > 0 ? axis.map((part) => part / sine) : [az, ax, ay];
  return mat3.fromQuat(new Array(9), quat.setAxisAngle([0, 0, 0, 1], unit, angle));
}

/** The cosine and sine of each of `count` equal steps round a circle. */
export function circle(count: number): [cos: number, sin: number][] {
  return Array.from({ length: count }, (_, step) => {
    const angle = (2 * Math.PI * step) / count;
    return [Math.cos(angle), Math.sin(angle)];
  });
}
