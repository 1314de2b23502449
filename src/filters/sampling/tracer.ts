/**
 * Follows a vector field by arc length, with the embedded fifth-order Runge-Kutta pair of Dormand
 * and Prince (1980). Its last stage lies at the step's end, so every point of a line is in a cell.
 */
import { elementOf } from '../../cells/elements/catalog.ts';
import { createFrame, evaluateTangents, invertFrame } from '../../cells/mapping.ts';
import { dot, normalize, squaredDistance } from '../../cells/vectors.ts';
import type { NumberArray } from '../../data/array-types.ts';
import { CellFinder } from '../../locators/queries/cell-finder.ts';
import type { Located } from '../../locators/structure.ts';

/** Why a line ends, by VTK's numbers. */
const GOING = 0;
const OUT_OF_DOMAIN = 1;
const NOT_FINITE = 3;
const OUT_OF_LENGTH = 4;
const OUT_OF_STEPS = 5;
const STAGNATION = 6;

/** A point of a line is its x, y and z, and then these. */
export const TIME = 3;
export const CELL = 4;
export const POINT_WORDS = 5;
/** The state of a line is its last point, and then these. */
export const SIGN = 5;
export const REASON = 6;
const LENGTH = 7;
const STEPS = 8;
/** The length to try next, or 0 before the seed has been looked at. */
const STEP = 9;
export const STATE_WORDS = 10;

/** Each row weighs the slopes so far, to give the place of the next. The last is the answer. */
const TABLEAU = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
].map((row) => Float64Array.from(row));
/** The fifth-order weights, less the fourth-order ones. */
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
const LAST = TABLEAU.length;
const BISECTIONS = 24;

export interface Flow {
  readonly located: Located;
  readonly tolerance: number;
  readonly vectors: NumberArray;
  readonly onCells: boolean;
  readonly maxLength: number;
  readonly maxSteps: number;
  readonly initialStep: number;
  readonly minStep: number;
  readonly maxStep: number;
  readonly maxError: number;
  readonly terminalSpeed: number;
}

/** For each stage, the rates of x, y, z and time by arc length. */
const slopes = new Float64Array(4 * (LAST + 1));
/** The x, y, z and time of the stage in hand. */
const trial = new Float64Array(4);
const velocity = new Float64Array(3);
const box = new Float64Array(6);
const tangents = createFrame();
const gradients = createFrame();

export class Tracer {
  readonly #flow: Flow;
  readonly #finder: CellFinder;
  #state: Float64Array = new Float64Array(STATE_WORDS);
  /** The cell of the last stage that had one. */
  #cell = -1;

  constructor(flow: Flow) {
    this.#flow = flow;
    this.#finder = new CellFinder(flow.located);
  }

  /** Takes a line on until it ends or `out` is full. Returns how many points it wrote there. */
  trace(state: Float64Array, out: Float64Array): number {
    this.#state = state;
    this.#cell = state[CELL];
    let at = 0;
    const write = (): void => {
      for (let k = 0; k < POINT_WORDS; k++) out[at++] = state[k];
    };
    trial.set(state.subarray(0, 4));
    state[REASON] = this.#evaluate(0);
    if (state[REASON] === GOING && state[STEP] === 0) {
      state[CELL] = this.#cell;
      state[STEP] = this.#flow.initialStep * this.#cellLength();
      write();
    }
    while (state[REASON] === GOING && at < out.length) {
      const steps = state[STEPS];
      state[REASON] = this.#step();
      if (state[STEPS] > steps) write();
    }
    return at / POINT_WORDS;
  }

  #cellLength(): number {
    this.#finder.reader.bounds(this.#state[CELL], box);
    return Math.sqrt((box[1] - box[0]) ** 2 + (box[3] - box[2]) ** 2 + (box[5] - box[4]) ** 2);
  }

  #step(): number {
    const state = this.#state;
    const { maxLength, maxSteps, minStep, maxStep, maxError } = this.#flow;
    const left = maxLength - state[LENGTH];
    if (left <= maxLength * Number.EPSILON) return OUT_OF_LENGTH;
    if (state[STEPS] >= maxSteps) return OUT_OF_STEPS;
    const cellLength = this.#cellLength();
    const least = Math.min(minStep * cellLength, left);
    if (!(least > 0)) return STAGNATION;
    let step = Math.max(Math.min(state[STEP], maxStep * cellLength, left), least);
    for (; ; step = Math.max(step, least)) {
      const failure = this.#tryStep(step);
      if (failure !== GOING) {
        if (step <= least) return this.#stepStraight(step, failure);
        step /= 2;
        continue;
      }
      const excess = errorOfStep() / maxError;
      const factor = Math.min(Math.max(0.9 * excess ** -0.25, 0.2), 5);
      if (excess > 1 && step > least) {
        step *= factor;
        continue;
      }
      // Round a sink the stages point every way, and the step gets nowhere.
      if (squaredDistance(trial, 0, state, 0) < (step / 2) ** 2) return STAGNATION;
      this.#accept(step, factor * step);
      return GOING;
    }
  }

  #tryStep(step: number): number {
    for (let stage = 1; stage <= LAST; stage++) {
      const weights = TABLEAU[stage - 1];
      for (let k = 0; k < 4; k++) {
        let slope = 0;
        for (let i = 0; i < stage; i++) slope += weights[i] * slopes[4 * i + k];
        trial[k] = this.#state[k] + step * slope;
      }
      const failure = this.#evaluate(stage);
      if (failure !== GOING) return failure;
    }
    return GOING;
  }

  /** The shortest step has failed, so the line goes straight on, up to where the field ends. */
  #stepStraight(step: number, failure: number): number {
    const reaches = (length: number, tolerance: number): boolean => {
      for (let k = 0; k < 4; k++) trial[k] = this.#state[k] + length * slopes[k];
      return this.#evaluate(LAST, tolerance) === GOING;
    };
    const { tolerance } = this.#flow;
    if (reaches(step, tolerance)) {
      this.#accept(step, step);
      return GOING;
    }
    // Stopping short of the tolerance leaves room for the point to be rounded.
    let good = 0;
    for (let i = 0, gap = step / 2; i < BISECTIONS; i++, gap /= 2) {
      if (reaches(good + gap, tolerance / 2)) good += gap;
    }
    if (good > tolerance && reaches(good, tolerance)) this.#accept(good, step);
    return failure;
  }

  #accept(step: number, nextStep: number): void {
    const state = this.#state;
    state.set(trial);
    state[CELL] = this.#cell;
    state[LENGTH] += step;
    state[STEPS]++;
    state[STEP] = nextStep;
    slopes.copyWithin(0, 4 * LAST);
  }

  /** Writes a stage's slopes at `trial`, or says why a line cannot go there. */
  #evaluate(stage: number, tolerance: number = this.#flow.tolerance): number {
    const { vectors, onCells, terminalSpeed } = this.#flow;
    const finder = this.#finder;
    const cell = finder.find(trial, 0, tolerance, this.#cell);
    if (cell < 0) return OUT_OF_DOMAIN;
    this.#cell = cell;
    const { ids, size, position } = finder;
    for (let k = 0; k < 3; k++) {
      let sum = onCells ? vectors[3 * cell + k] : 0;
      for (let i = 0; !onCells && i < size; i++)
        sum += position.weights[i] * vectors[3 * ids[i] + k];
      velocity[k] = sum;
    }
    if (elementOf(finder.reader.cursor.type).domain.dimension < 3) keepInCell(finder);
    const speed = normalize(velocity);
    if (!Number.isFinite(speed)) return NOT_FINITE;
    if (speed <= terminalSpeed) return STAGNATION;
    const sign = this.#state[SIGN];
    for (let k = 0; k < 3; k++) slopes[4 * stage + k] = sign * velocity[k];
    slopes[4 * stage + TIME] = sign / speed;
    return GOING;
  }
}

/** The estimated error of the position, as a part of the step's length. */
function errorOfStep(): number {
  let sum = 0;
  for (let k = 0; k < 3; k++) {
    let error = 0;
    for (let stage = 0; stage <= LAST; stage++) error += ERROR[stage] * slopes[4 * stage + k];
    sum += error * error;
  }
  return Math.sqrt(sum);
}

/** Drops the part of `velocity` that leaves the surface or the line that was just found. */
function keepInCell({ reader: { buffer }, position }: CellFinder): void {
  evaluateTangents(buffer, position.parametricCoords, tangents, position.subId);
  const isProper = invertFrame(tangents, buffer.dimension, gradients) !== 0;
  const r = isProper ? dot(gradients[0], velocity) : 0;
  const s = isProper ? dot(gradients[1], velocity) : 0;
  for (let k = 0; k < 3; k++) velocity[k] = r * tangents[0][k] + s * tangents[1][k];
}
