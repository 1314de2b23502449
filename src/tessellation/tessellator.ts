/**
 * Edge-by-edge refinement of one simplex at a time, in which neighbours agree without ever meeting.
 * Each choice is made from what they share: an edge's own points, or a face's own corners.
 */
import { CellwrightError } from '../errors.ts';
import { checkOptions, type Kind, type OptionKinds, wholeNumber } from '../options.ts';
import type { EdgeCriterion, TessellationVertex } from './criteria.ts';
import {
  chooseVariant,
  EDGE_COUNTS,
  EDGE_ENDS,
  FIRST_MIDPOINT,
  piecesOf,
  precedes,
} from './split-cases.ts';

/** A corner of a simplex to tessellate. Neighbours must give a shared one the very same position. */
export interface TessellationCorner {
  readonly position: ArrayLike<number>;
  /** Default: none, for a `parameterCount` of 0. */
  readonly parametricCoords?: ArrayLike<number>;
  /** Default: none, for a `fieldCount` of 0. */
  readonly fields?: ArrayLike<number>;
}

export interface TessellatorOptions {
  /** How many parametric coordinates a vertex has, up to 8. Default: 3. */
  parameterCount?: number;
  /** How many field values a vertex has. Default: 0. */
  fieldCount?: number;
  /**
   * Writes the true position and fields of an edge's midpoint, which comes holding the mean of the
   * edge's ends. Default: it stays there.
   */
  evaluate?(vertex: TessellationVertex): void;
  /** Which edges to halve. Default: none. */
  criterion?: EdgeCriterion;
  /** How often every edge is halved unasked, to find what a midpoint hides. Default: 0. */
  minLevel?: number;
  /** How often an edge may be halved, up to 24. Default: 5, or `minLevel` if that is more. */
  maxLevel?: number;
  /** Gets the 1 to 4 vertices of each piece, wound as its simplex was. Copy whatever you keep. */
  onSimplex(vertices: readonly TessellationVertex[]): void;
}

const MOST_LEVELS = 24;
const MOST_PARAMETERS = 8;
const FUNCTION: Kind = { expected: 'a function', accepts: (value) => typeof value === 'function' };

const OPTIONS: OptionKinds<TessellatorOptions> = {
  parameterCount: { kind: wholeNumber(0, MOST_PARAMETERS) },
  fieldCount: { kind: wholeNumber(0, 2 ** 16) },
  evaluate: { kind: FUNCTION },
  criterion: { kind: FUNCTION },
  minLevel: { kind: wholeNumber(0, MOST_LEVELS) },
  maxLevel: { kind: wholeNumber(0, MOST_LEVELS) },
  onSimplex: { kind: FUNCTION },
};

interface Vertex extends TessellationVertex {
  /** The memory of the three lists, and then where the vertex would be on the straight simplex. */
  readonly values: Float64Array;
}

/** The simplex in hand at one level: its corners, and then the midpoints of its edges. */
type Level = Vertex[];

/** Cuts curved simplices into straight ones, and hands each on without building a mesh. */
export class Tessellator {
  /**
   * How often each case was met below `maxLevel`, by dimension and then by the halved edges. Bits 0
   * to 5 stand for the edges 01, 12, 20, 03, 13 and 23. Fill a list with 0 to start it again.
   */
  readonly caseCounts: readonly Float64Array[] = [1, 2, 8, 64].map((n) => new Float64Array(n));
  readonly #options: TessellatorOptions;
  readonly #minLevel: number;
  readonly #levels: Level[];
  /** What `onSimplex` is given, by the number of corners. */
  readonly #pieces: Vertex[][] = [[], [], [], [], []];
  readonly #straight = new Float64Array(16);
  #isBusy = false;

  constructor(options: TessellatorOptions) {
    this.#options = checkOptions('Tessellator', OPTIONS, options);
    const { parameterCount = 3, fieldCount = 0, minLevel = 0, onSimplex } = options;
    const { maxLevel = Math.max(5, minLevel) } = options;
    if (!onSimplex) throw new CellwrightError('bad-option', 'Tessellator needs an onSimplex');
    if (minLevel > maxLevel) {
      throw new CellwrightError('bad-option', 'The minLevel of Tessellator is above its maxLevel');
    }
    this.#minLevel = minLevel;
    this.#levels = Array.from({ length: maxLevel + 1 }, () =>
      Array.from({ length: FIRST_MIDPOINT + 6 }, () => createVertex(parameterCount, fieldCount)),
    );
  }

  /** Tessellates a vertex, an edge, a triangle or a tetrahedron, given as its 1 to 4 corners. */
  tessellate(corners: readonly TessellationCorner[]): void {
    if (!Array.isArray(corners) || corners.length < 1 || corners.length > 4) {
      throw new CellwrightError('bad-data', 'A simplex to tessellate is a list of 1 to 4 corners');
    }
    if (this.#isBusy) {
      throw new CellwrightError(
        'bad-option',
        'A Tessellator cannot call itself; make a second one',
      );
    }
    for (let i = 0; i < corners.length; i++) readCorner(corners[i], this.#levels[0][i]);
    this.#isBusy = true;
    try {
      this.#refine(corners.length, 0, 0);
    } finally {
      this.#isBusy = false;
    }
  }

  /** @param inherited A bit for each corner that the parent had. Edges between those have passed. */
  #refine(width: number, level: number, inherited: number): void {
    const points = this.#levels[level];
    const mask = level + 1 < this.#levels.length ? this.#testEdges(width, level, inherited) : 0;
    if (mask === 0) {
      const piece = this.#pieces[width];
      for (let i = 0; i < width; i++) piece[i] = points[i];
      this.#options.onSimplex(piece);
      return;
    }
    const pieces = piecesOf(width, mask, chooseVariant(mask, this.#straight));
    const next = this.#levels[level + 1];
    for (let at = 0; at < pieces.length; at += width) {
      let corners = 0;
      for (let i = 0; i < width; i++) {
        next[i] = points[pieces[at + i]];
        if (pieces[at + i] < FIRST_MIDPOINT) corners |= 1 << i;
      }
      this.#refine(width, level + 1, corners);
    }
  }

  /** Returns a bit for each edge to halve, and leaves the simplex's corners in `#straight`. */
  #testEdges(width: number, level: number, inherited: number): number {
    const { evaluate, criterion } = this.#options;
    const points = this.#levels[level];
    const straight = this.#straight;
    // Neighbours may round a true position differently, but never a straight one.
    for (let i = 0; i < width; i++) {
      const { values } = points[i];
      for (let k = 0; k < 3; k++) straight[4 * i + k] = values[values.length - 3 + k];
    }
    let mask = 0;
    for (let edge = 0; edge < EDGE_COUNTS[width]; edge++) {
      const from = EDGE_ENDS[2 * edge];
      const to = EDGE_ENDS[2 * edge + 1];
      if ((inherited >> from) & (inherited >> to) & 1) continue;
      const first = precedes(straight, from, to) ? from : to;
      const a = points[first];
      const b = points[from + to - first];
      const middle = points[FIRST_MIDPOINT + edge];
      const { values } = middle;
      for (let k = 0; k < values.length; k++) values[k] = (a.values[k] + b.values[k]) / 2;
      evaluate?.(middle);
      if (level < this.#minLevel || criterion?.(a, middle, b)) mask |= 1 << edge;
    }
    this.caseCounts[width - 1][mask]++;
    return mask;
  }
}

function createVertex(parameterCount: number, fieldCount: number): Vertex {
  const values = new Float64Array(6 + parameterCount + fieldCount);
  return {
    position: values.subarray(0, 3),
    parametricCoords: values.subarray(3, 3 + parameterCount),
    fields: values.subarray(3 + parameterCount, -3),
    values,
  };
}

function readCorner(corner: TessellationCorner | undefined, out: Vertex): void {
  readList('position', corner?.position, out.position);
  readList('parametricCoords', corner?.parametricCoords, out.parametricCoords);
  readList('fields', corner?.fields, out.fields);
  for (let k = 0; k < 3; k++) out.values[out.values.length - 3 + k] = out.position[k];
}

function readList(name: string, list: ArrayLike<number> | undefined, out: Float64Array): void {
  const length = list?.length ?? 0;
  if (length !== out.length) {
    throw new CellwrightError(
      'bad-data',
      `The ${name} of a corner must be ${out.length} numbers for this Tessellator, not ${length}`,
    );
  }
  for (let k = 0; list && k < length; k++) out[k] = list[k];
}
