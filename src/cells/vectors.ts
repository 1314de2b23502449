/** Arithmetic on x, y, z triples within flat arrays. Points are given by their index. */

export type Numbers = ArrayLike<number>;

/** Writes `a[i] - b[j]`, as points. */
export function subtract(a: Numbers, i: number, b: Numbers, j: number, out: Float64Array): void {
  out[0] = a[3 * i] - b[3 * j];
  out[1] = a[3 * i + 1] - b[3 * j + 1];
  out[2] = a[3 * i + 2] - b[3 * j + 2];
}

export function dot(a: Numbers, b: Numbers): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** `out` may be one of the factors. */
export function cross(a: Numbers, b: Numbers, out: Float64Array): void {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  out[2] = a[0] * b[1] - a[1] * b[0];
  out[0] = x;
  out[1] = y;
}

/** Scales a vector to unit length, unless it has none. Returns the length that it had. */
export function normalize(vector: Float64Array): number {
  const length = Math.sqrt(dot(vector, vector));
  if (length > 0) for (let k = 0; k < 3; k++) vector[k] /= length;
  return length;
}

export function copyPoint(from: Numbers, i: number, to: Float64Array, j = 0): void {
  to[3 * j] = from[3 * i];
  to[3 * j + 1] = from[3 * i + 1];
  to[3 * j + 2] = from[3 * i + 2];
}

export function squaredDistance(a: Numbers, i: number, b: Numbers, j: number): number {
  const x = a[3 * i] - b[3 * j];
  const y = a[3 * i + 1] - b[3 * j + 1];
  const z = a[3 * i + 2] - b[3 * j + 2];
  return x * x + y * y + z * z;
}

const side = new Float64Array(3);

/** Writes a triangle's normal, as long as twice its area. */
export function areaNormal(p: Numbers, a: number, b: number, c: number, out: Float64Array): void {
  subtract(p, b, p, a, out);
  subtract(p, c, p, a, side);
  cross(out, side, out);
}

const base = new Float64Array(3);

/** Positive if `d` lies on the side from which a, b, c wind anticlockwise. */
export function signedVolume(p: Numbers, a: number, b: number, c: number, d: number): number {
  areaNormal(p, a, b, c, base);
  subtract(p, d, p, a, side);
  return dot(base, side) / 6;
}

/** The squared distance from the first of some points to the farthest: a scale for tolerances. */
export function squaredReach(coords: Numbers, size: number): number {
  let reach = 0;
  for (let i = 1; i < size; i++) reach = Math.max(reach, squaredDistance(coords, i, coords, 0));
  return reach;
}

/** A list of floats that is kept between calls, and grows when asked for more. */
export function floatScratch(): (length: number) => Float64Array {
  let values = new Float64Array(96);
  return (length) => {
    if (length > values.length) values = new Float64Array(2 * length);
    return values;
  };
}
