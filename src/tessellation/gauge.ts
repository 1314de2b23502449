import { signedVolume } from '../cells/vectors.ts';
import { TIE_BREAK } from './criteria.ts';
import { type CellEvaluator, type CurvedMesh, MeshEvaluator } from './mesh-evaluator.ts';
import {
  ADDRESSES,
  addShares,
  POINTS,
  SEED,
  type Seeds,
  STATE,
  toParametric,
  WAVY,
  WIDTH,
} from './pieces.ts';

/** How near the pieces must come to the truth. */
export interface Accuracy {
  /** The chord error, in world units. */
  readonly tolerance: number;
  /** A factor on `tolerance` for each seed. An edge between seeds follows one of them. */
  readonly scales: Float64Array | undefined;
  /** The distance allowed between the true and the interpolated values of the watched fields. */
  readonly fieldTolerance: number;
  readonly firstField: number;
  readonly fieldEnd: number;
  /** The fields are ignored on edges that are no longer than this many tolerances. */
  readonly fieldReach: number;
}

/** Seeds, and the truth about them. Only a `CurvedMesh` can be sent to other threads. */
export interface Subject {
  readonly source: CurvedMesh | CellEvaluator;
  readonly seeds: Seeds;
  /** How many numbers the source writes for a point: x, y, z and the fields. */
  readonly stride: number;
}

/** Where a cubic that meets its chord at both ends and midway is furthest from it. */
const OFF_CENTER = (1 - 1 / Math.sqrt(3)) / 2;
/** Small enough for a simplex to be flat, and large enough to keep its digits. */
const TINY = 2 ** -14;

/** Compares pieces with the cells that they stand for. A piece is given by where its row starts. */
export class Gauge {
  /** What the source last wrote. */
  readonly truth: Float64Array;
  /** The corners of what `shrink` last made. */
  readonly tiny: Float64Array = new Float64Array(12);
  /** Where to look next: a weight for each corner of the piece. */
  readonly #weights = new Float64Array(4);
  readonly #shares = new Float64Array(4);
  readonly #parametric = new Float64Array(3);
  readonly #evaluator: CellEvaluator;
  readonly #seeds: Seeds;
  readonly #pieces: Int32Array;
  readonly #values: Float64Array;

  /** @param values `stride` numbers for each point of the pieces. */
  constructor({ source, seeds, stride }: Subject, pieces: Int32Array, values: Float64Array) {
    this.truth = new Float64Array(stride);
    this.#evaluator = 'evaluate' in source ? source : new MeshEvaluator(source);
    this.#seeds = seeds;
    this.#pieces = pieces;
    this.#values = values;
  }

  /** Finds the truth at the fraction `t` of the way between two corners of a piece. */
  lookAlong(at: number, from: number, to: number, t: number): void {
    const weights = this.#weights;
    weights[0] = weights[1] = weights[2] = weights[3] = 0;
    weights[from] = 1 - t;
    weights[to] = t;
    this.#look(at);
  }

  /** Finds the truth at the mean of a piece's corners, or of all but one. Returns their number. */
  lookInside(at: number, absent = 4): number {
    const width = this.#pieces[at + STATE] & WIDTH;
    const count = absent < width ? width - 1 : width;
    for (let i = 0; i < 4; i++) this.#weights[i] = i < width && i !== absent ? 1 / count : 0;
    this.#look(at);
    return count;
  }

  isEdgeOff(at: number, from: number, to: number, accuracy: Accuracy): boolean {
    const probes = this.#seeds.bends[this.#pieces[at + SEED]] === WAVY ? 3 : 1;
    for (let probe = 0; probe < probes; probe++) {
      this.lookAlong(at, from, to, probe === 0 ? 0.5 : probe === 1 ? OFF_CENTER : 1 - OFF_CENTER);
      if (this.#isOff(at, from, to, accuracy, 1)) return true;
    }
    return false;
  }

  /** Whether the middle of a piece or of a face is further off than parabolas' edges allow. */
  isInsideOff(at: number, accuracy: Accuracy): boolean {
    const width = this.#pieces[at + STATE] & WIDTH;
    if (width < 3 || this.#seeds.bends[this.#pieces[at + SEED]] !== WAVY) return false;
    for (let absent = width === 4 ? 0 : 4; absent <= 4; absent++) {
      const count = this.lookInside(at, absent);
      if (this.#isOff(at, 0, 1, accuracy, 2 - 2 / count)) return true;
    }
    return false;
  }

  /** Makes `tiny`: the true image of a piece, shrunk onto a corner, or for -1 onto its middle. */
  shrink(at: number, onto: number): void {
    const width = this.#pieces[at + STATE] & WIDTH;
    for (let corner = 0; corner < width; corner++) {
      for (let i = 0; i < 4; i++) {
        const pivot = onto < 0 ? Number(i < width) / width : Number(i === onto);
        this.#weights[i] = (1 - TINY) * pivot + (i === corner ? TINY : 0);
      }
      this.#look(at);
      for (let k = 0; k < 3; k++) this.tiny[3 * corner + k] = this.truth[k];
    }
  }

  /** Whether the cell is right side out in the middle of a tetrahedron, and at all of its corners. */
  isUpright(at: number): boolean {
    for (let onto = -1; onto < 4; onto++) {
      this.shrink(at, onto);
      if (!(signedVolume(this.tiny, 0, 1, 2, 3) > 0)) return false;
    }
    return true;
  }

  /** The squared distance of the last truth from the piece, over some of its values. */
  squaredError(at: number, start: number, end: number): number {
    const weights = this.#weights;
    const pieces = this.#pieces;
    const stride = this.truth.length;
    let sum = 0;
    for (let k = start; k < end; k++) {
      let error = this.truth[k];
      for (let i = 0; i < 4; i++) {
        if (weights[i] > 0)
          error -= weights[i] * this.#values[stride * pieces[at + POINTS + i] + k];
      }
      sum += error * error;
    }
    return sum;
  }

  #look(at: number): void {
    const weights = this.#weights;
    const shares = this.#shares;
    const pieces = this.#pieces;
    const seed = pieces[at + SEED];
    shares[0] = shares[1] = shares[2] = shares[3] = 0;
    for (let i = 0; i < 4; i++) {
      if (weights[i] > 0) addShares(pieces[at + ADDRESSES + i], weights[i], shares);
    }
    toParametric(this.#seeds.places[seed], shares, this.#parametric);
    this.#evaluator.evaluate(this.#seeds.cells[seed], this.#parametric, this.truth);
  }

  /** The edge between `from` and `to` gives the size of what is looked at. */
  #isOff(at: number, from: number, to: number, accuracy: Accuracy, slack: number): boolean {
    const { scales, firstField, fieldEnd, fieldReach } = accuracy;
    const tolerance = accuracy.tolerance * (scales ? scales[this.#pieces[at + SEED]] : 1);
    const reach = TIE_BREAK * slack * tolerance;
    if (this.squaredError(at, 0, 3) > reach * reach) return true;
    if (firstField === fieldEnd) return false;
    const limit = (TIE_BREAK * slack * accuracy.fieldTolerance) ** 2;
    if (!(this.squaredError(at, 3 + firstField, 3 + fieldEnd) > limit)) return false;
    if (fieldReach === 0) return true;
    const a = this.truth.length * this.#pieces[at + POINTS + from];
    const b = this.truth.length * this.#pieces[at + POINTS + to];
    let length = 0;
    for (let k = 0; k < 3; k++) length += (this.#values[a + k] - this.#values[b + k]) ** 2;
    return length > (fieldReach * tolerance) ** 2;
  }
}
