import { CellwrightError } from '../errors.ts';
import {
  checkOptions,
  isNumbers,
  type Kind,
  numberThat,
  type OptionKinds,
  POSITIVE,
  wholeNumber,
} from '../options.ts';

/** A point of a curved simplex. The tessellator uses it again, so copy whatever you keep. */
export interface TessellationVertex {
  /** x, y and z. */
  readonly position: Float64Array;
  readonly parametricCoords: Float64Array;
  readonly fields: Float64Array;
}

/**
 * Whether the edge from `a` to `b` is to be halved at `middle`, its true midpoint. For neighbours
 * to agree, the answer must follow from positions and fields alone.
 */
export type EdgeCriterion = (
  a: TessellationVertex,
  middle: TessellationVertex,
  b: TessellationVertex,
) => boolean;

/**
 * Round meshes have round errors, which may equal a round tolerance. Raising the limit a little
 * keeps the rounding in two neighbours from falling on different sides of it.
 */
export const TIE_BREAK: number = 1 + Math.SQRT2 * 1e-7;

/** Asks for an edge whose true midpoint is further than `tolerance` from that of its chord. */
export function chordCriterion(tolerance: number): EdgeCriterion {
  checkOptions(
    'chordCriterion',
    { tolerance: { kind: POSITIVE } },
    { tolerance: tolerance ?? NaN },
  );
  const limit = (TIE_BREAK * tolerance) ** 2;
  return (a, middle, b) => squaredSag(a.position, middle.position, b.position, 0, 3) > limit;
}

/** Which of a vertex's field values make up the field. */
export interface FieldCriterionOptions {
  /** The index of the first. Default: 0. */
  offset?: number;
  /** How many there are. Default: all from `offset` on. */
  components?: number;
}

const FIELD_OPTIONS = {
  tolerance: { kind: POSITIVE },
  offset: { kind: wholeNumber(0) },
  components: { kind: wholeNumber(1) },
};

/** Asks for an edge at whose midpoint a field is further than `tolerance` from its ends' mean. */
export function fieldCriterion(
  tolerance: number,
  options: FieldCriterionOptions = {},
): EdgeCriterion {
  checkOptions('fieldCriterion', FIELD_OPTIONS, { ...options, tolerance: tolerance ?? NaN });
  const { offset = 0, components } = options;
  const limit = (TIE_BREAK * tolerance) ** 2;
  return (a, { fields }, b) => {
    const needed = offset + (components ?? 1);
    if (needed > fields.length) {
      throw new CellwrightError(
        'bad-option',
        `fieldCriterion needs a fieldCount of ${needed} or more, not ${fields.length}`,
      );
    }
    const end = components ? needed : fields.length;
    return squaredSag(a.fields, fields, b.fields, offset, end) > limit;
  };
}

const ANGLE = numberThat('above 0 and below 180', (degrees) => degrees > 0 && degrees < 180);

/** Asks for an edge whose two halves turn by more than `degrees`, whatever its length. */
export function angleCriterion(degrees: number): EdgeCriterion {
  checkOptions('angleCriterion', { degrees: { kind: ANGLE } }, { degrees: degrees ?? NaN });
  const least = Math.cos((TIE_BREAK * degrees * Math.PI) / 180);
  return (a, { position }, b) => {
    let along = 0;
    let first = 0;
    let second = 0;
    for (let k = 0; k < 3; k++) {
      const into = position[k] - a.position[k];
      const onward = b.position[k] - position[k];
      along += into * onward;
      first += into * into;
      second += onward * onward;
    }
    return along < least * Math.sqrt(first * second);
  };
}

/** How positions come to the screen. */
export interface PixelView {
  /** From positions to WebGL's clip space: 16 numbers, column by column, as in gl-matrix. */
  matrix: ArrayLike<number>;
  /** The viewport's width and height, in pixels. */
  size: readonly [number, number];
}

function listOf(length: number, expected: string, least = -Infinity): Kind {
  return {
    expected,
    accepts: (value) => isNumbers(value) && value.length === length && Math.min(...value) > least,
  };
}

const VIEW_OPTIONS: OptionKinds<PixelView & { pixels: number }> = {
  pixels: { kind: POSITIVE },
  matrix: { kind: listOf(16, '16 finite numbers') },
  size: { kind: listOf(2, 'a width and a height above 0', 0) },
};

/**
 * Asks for an edge whose true midpoint is drawn more than `pixels` from that of its chord, unless
 * the edge is out of view.
 */
export function pixelCriterion(pixels: number, view: PixelView): EdgeCriterion {
  const given = { pixels: pixels ?? NaN, matrix: view?.matrix ?? [], size: view?.size ?? [] };
  const { matrix, size } = checkOptions('pixelCriterion', VIEW_OPTIONS, given);
  const [from, at, to] = [0, 1, 2].map(() => new Float64Array(4));
  const limit = (2 * TIE_BREAK * pixels) ** 2;
  return (a, middle, b) => {
    project(matrix, a.position, from);
    project(matrix, middle.position, at);
    project(matrix, b.position, to);
    if (isOutOfView(from, at, to)) return false;
    const chordW = (from[3] + to[3]) / 2;
    // What passes the eye has no size on the screen, so it is halved until its parts have.
    if (at[3] <= 0 || chordW <= 0) return true;
    const x = size[0] * (at[0] / at[3] - (from[0] + to[0]) / 2 / chordW);
    const y = size[1] * (at[1] / at[3] - (from[1] + to[1]) / 2 / chordW);
    return x * x + y * y > limit;
  };
}

/** Asks for an edge that any of the criteria asks for. */
export function anyCriterion(...criteria: readonly EdgeCriterion[]): EdgeCriterion {
  if (!criteria.every((criterion) => typeof criterion === 'function')) {
    throw new CellwrightError('bad-option', 'anyCriterion takes criteria, which are functions');
  }
  return (a, middle, b) => {
    for (const criterion of criteria) if (criterion(a, middle, b)) return true;
    return false;
  };
}

function squaredSag(
  a: Float64Array,
  middle: Float64Array,
  b: Float64Array,
  start: number,
  end: number,
): number {
  let sum = 0;
  for (let k = start; k < end; k++) sum += (middle[k] - (a[k] + b[k]) / 2) ** 2;
  return sum;
}

function project(m: ArrayLike<number>, x: Float64Array, out: Float64Array): void {
  for (let k = 0; k < 4; k++) out[k] = m[k] * x[0] + m[4 + k] * x[1] + m[8 + k] * x[2] + m[12 + k];
}

/** Whether the parabola through three points of clip space is all beyond one side of the view. */
function isOutOfView(a: Float64Array, middle: Float64Array, b: Float64Array): boolean {
  for (let side = 0; side < 6; side++) {
    const k = side >> 1;
    const sign = side & 1 ? 1 : -1;
    const first = sign * a[k] - a[3];
    const last = sign * b[k] - b[3];
    const control = 2 * (sign * middle[k] - middle[3]) - (first + last) / 2;
    if (first > 0 && last > 0 && control > 0) return true;
  }
  return false;
}
