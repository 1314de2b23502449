import {
  allocateLocal,
  type FloatArray,
  type NumberArray,
  type TypedArrayType,
} from '../../data/array-types.ts';
import { boundsOfPoints, diagonalOfBounds } from '../../data/bounds.ts';
import type { IdLists } from '../cell-lists.ts';
import type { InputFile } from '../input-file.ts';

/** Numbers whose count is not known until the last is read. */
export class NumberList {
  length = 0;
  readonly #file: InputFile;
  #values: Float64Array = new Float64Array(256);

  constructor(file: InputFile) {
    this.#file = file;
  }

  get values(): Float64Array {
    return this.#values.subarray(0, this.length);
  }

  push(value: number): void {
    if (this.length === this.#values.length) {
      this.#file.reading.spend(this.#values.byteLength, this.#file.name);
      const larger = allocateLocal(Float64Array, 2 * this.length);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.length++] = value;
  }

  toArray<T extends NumberArray>(type: TypedArrayType<T>): T {
    const array = this.#file.allocate(type, this.length);
    array.set(this.values);
    return array;
  }
}

/** Lists of ids, built one id at a time. */
export class ListBuilder {
  readonly ids: NumberList;
  readonly #offsets: NumberList;

  constructor(file: InputFile) {
    this.ids = new NumberList(file);
    this.#offsets = new NumberList(file);
    this.#offsets.push(0);
  }

  endList(): void {
    this.#offsets.push(this.ids.length);
  }

  toLists(): IdLists {
    return {
      offsets: this.#offsets.toArray(Int32Array),
      connectivity: this.ids.toArray(Int32Array),
    };
  }
}

/** How many times its own size a model may lie from the origin before floats blur it. */
const FAR = 100;

/** Text has no type: floats as in VTK, unless they would blur the model, as with survey coordinates. */
export function pointTypeFor(points: Float64Array): TypedArrayType<FloatArray> {
  const bounds = boundsOfPoints(points);
  const reach = Math.max(...bounds.map(Math.abs));
  const far = reach > FAR * diagonalOfBounds(bounds) || Math.fround(reach) === Infinity;
  return points.length > 0 && far ? Float64Array : Float32Array;
}
