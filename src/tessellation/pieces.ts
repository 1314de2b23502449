/**
 * The simplices of a mesh while it is refined. A seed is a simplex between corners of one cell, and
 * a piece is a part of a seed. Each piece is a row of integers.
 */

/** The columns of a piece: its seed, its state, four point ids and four addresses. */
export const SEED = 0;
export const STATE = 1;
export const POINTS = 2;
export const ADDRESSES = 6;
export const ROW = 10;
/** The lowest bits of a state are the number of corners. */
export const WIDTH = 7;
/** A bit of a state: the piece has been through a round and stayed whole. */
export const SETTLED = 8;

/** How often an edge of a seed can be halved before addresses run out of digits. */
export const DEEPEST_LEVEL = 9;
const WHOLE = 1 << DEEPEST_LEVEL;
const DIGITS = DEEPEST_LEVEL + 1;

/**
 * An address is a place in a seed: the shares of its corners 1, 2 and 3, in fixed point side by
 * side, so that the mean of two addresses is that of their midpoint.
 */
export function addressOfCorner(corner: number): number {
  return corner === 0 ? 0 : WHOLE << (DIGITS * (corner - 1));
}

/** The bits that the sum of two addresses has only if their midpoint is finer than `level`. */
export function bitsBeyond(level: number): number {
  const bits = (1 << (DIGITS - level)) - 1;
  return bits | (bits << DIGITS) | (bits << (2 * DIGITS));
}

/** The share of corner 1, 2 or 3 at an address. */
export function shareOf(address: number, corner: number): number {
  return ((address >> (DIGITS * (corner - 1))) & (2 * WHOLE - 1)) * (1 / WHOLE);
}

/** Adds `weight` times the shares of the four corners at an address to `shares`. */
export function addShares(address: number, weight: number, shares: Float64Array): void {
  const b = shareOf(address, 1);
  const c = shareOf(address, 2);
  const d = shareOf(address, 3);
  shares[0] += weight * (1 - b - c - d);
  shares[1] += weight * b;
  shares[2] += weight * c;
  shares[3] += weight * d;
}

/** A cell that is never evaluated, and is cut only where a neighbour cuts what they share. */
export const STRAIGHT = 0;
/** A cell of degree 2 at most along every line, so that an edge's midpoint tells all. */
export const PARABOLIC = 1;
/** Any other cell. */
export const WAVY = 2;

export interface Seeds {
  /** A row for each seed. */
  readonly pieces: Int32Array;
  /** The item that each seed was cut from, and the cell to evaluate. They differ for a face. */
  readonly items: Int32Array;
  readonly cells: Int32Array;
  /** `STRAIGHT`, `PARABOLIC` or `WAVY`. */
  readonly bends: Uint8Array;
  /** A byte for each corner, with two bits an axis: `AT_ZERO`, `AT_ONE` or both. */
  readonly places: Int32Array;
}

/** A corner with both is a whole side of the domain, collapsed, such as a pyramid's apex. */
export const AT_ZERO = 1;
export const AT_ONE = 2;

/** Writes r, s and t in a seed's cell. A collapsed corner has no say along the axes that it spans. */
export function toParametric(places: number, shares: Float64Array, out: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = 0;
    let high = 0;
    for (let corner = 0; corner < 4; corner++) {
      const place = (places >> (8 * corner + 2 * axis)) & (AT_ZERO | AT_ONE);
      if (place === AT_ZERO) low += shares[corner];
      else if (place === AT_ONE) high += shares[corner];
    }
    out[axis] = high > 0 ? high / (low + high) : 0;
  }
}
