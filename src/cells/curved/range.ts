/**
 * The range of a polynomial over a curved cell, which may reach past its values at the nodes. Its
 * Bernstein coefficients enclose it, and close in on it as the cell is halved. A simplex counts as a
 * squeezed box.
 */
import { floatScratch, type Numbers } from '../vectors.ts';
import { invertMatrix, SparseMatrix } from './matrix.ts';
import { simplexAxesOf } from './node-order.ts';
import { perScheme, type Scheme } from './scheme.ts';

/** A tight range is wider than the true one by at most this fraction of its width. */
const SLACK = 1e-7;
const MOST_HALVINGS = 600;

/** From a polynomial's values at even steps to its Bernstein coefficients, row by row. */
function toBernstein(degree: number): Float64Array {
  const rows = Array.from({ length: degree + 1 }, (_, step) => {
    const x = step / (degree || 1);
    let row = [1];
    while (row.length <= degree) {
      row = [...row, 0].map((value, i, last) => (1 - x) * value + x * (last[i - 1] ?? 0));
    }
    return row;
  });
  return Float64Array.from(invertMatrix(rows).flat());
}

interface Net {
  /** The number of coefficients along each axis, the steps between them, and their total. */
  readonly counts: readonly number[];
  readonly strides: readonly number[];
  readonly size: number;
  readonly sample: SparseMatrix;
  readonly conversions: readonly Float64Array[];
}

const netOf = perScheme(({ shape, nodes, basis, degrees }): Net => {
  const counts = degrees.map((degree) => degree + 1);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const size = strides[2] * counts[2];
  const shared = simplexAxesOf(shape);
  const weights = new Float64Array(nodes.length);
  function* rows(): Generator<Float64Array> {
    for (let at = 0; at < size; at++) {
      const p = degrees.map((n, k) => (Math.floor(at / strides[k]) % (n + 1)) / (n || 1));
      if (shared === 3) p[1] *= 1 - p[2];
      if (shared > 0) p[0] *= 1 - p[1] - (shared === 3 ? p[2] : 0);
      basis.weights(p, weights);
      yield weights;
    }
  }
  const conversions = degrees.map(toBernstein);
  return { counts, strides, size, sample: new SparseMatrix(rows()), conversions };
});

const nodeScratch = floatScratch();
const netScratch = floatScratch();
const lineScratch = floatScratch();

function convert(net: Net, axis: number, values: Float64Array): void {
  const count = net.counts[axis];
  const stride = net.strides[axis];
  const matrix = net.conversions[axis];
  const line = lineScratch(count);
  for (let layer = 0; count > 2 && layer < net.size; layer += stride * count) {
    for (let first = layer; first < layer + stride; first++) {
      for (let i = 0; i < count; i++) line[i] = values[first + i * stride];
      for (let i = 1; i < count - 1; i++) {
        let sum = 0;
        for (let j = 0; j < count; j++) sum += matrix[i * count + j] * line[j];
        values[first + i * stride] = sum;
      }
    }
  }
}

/** The coefficients of the field less its first value, which keeps their digits, as scratch. */
function coefficientsOf(
  scheme: Scheme,
  values: Numbers,
  first: number,
  step: number,
): Float64Array {
  const net = netOf(scheme);
  const size = scheme.nodes.length;
  const rises = nodeScratch(size);
  for (let i = 0; i < size; i++) rises[i] = values[first + step * i] - values[first];
  const coefficients = netScratch(net.size);
  net.sample.apply(rises, coefficients);
  for (let axis = 0; axis < 3; axis++) convert(net, axis, coefficients);
  return coefficients;
}

/**
 * Writes two numbers that enclose a field, at `out[at]` and `out[at + 1]`. This is the quick way.
 * The value at node `i` is `values[first + step * i]`.
 */
export function encloseField(
  scheme: Scheme,
  values: Numbers,
  first: number,
  step: number,
  out: Float64Array,
  at = 0,
): void {
  const coefficients = coefficientsOf(scheme, values, first, step);
  let least = 0;
  let most = 0;
  for (let i = netOf(scheme).size - 1; i > 0; i--) {
    least = Math.min(least, coefficients[i]);
    most = Math.max(most, coefficients[i]);
  }
  out[at] = values[first] + least;
  out[at + 1] = values[first] + most;
}

/** Halves a box by de Casteljau's steps, along the axis where its coefficients bend most. */
function halve({ counts, strides }: Net, box: Float64Array): Float64Array[] {
  const place = (at: number, axis: number): number => Math.floor(at / strides[axis]) % counts[axis];
  const bends = strides.map((stride, axis) =>
    box.reduce((most, value, at) => {
      if (place(at, axis) < 2) return most;
      return Math.max(most, Math.abs(value - 2 * box[at - stride] + box[at - 2 * stride]));
    }, 0),
  );
  const axis = bends.indexOf(Math.max(...bends));
  const [count, stride] = [counts[axis], strides[axis]];
  const [low, high] = [box.slice(), box.slice()];
  for (let first = 0; first < box.length; first++) {
    for (let level = 1; level < count && place(first, axis) === 0; level++) {
      for (let i = 0, at = first; i < count - level; i++, at += stride) {
        high[at] = (high[at] + high[at + stride]) / 2;
      }
      low[first + level * stride] = high[first];
    }
  }
  return [low, high];
}

/** Branch and bound. The coefficients at the corners of a box are values that the field takes. */
function greatest(net: Net, coefficients: Float64Array, slack: number): number {
  const [r, s, t] = net.counts.map((count, axis) => (count - 1) * net.strides[axis]);
  const corners = [0, r, s, r + s].flatMap((at) => [at, at + t]);
  const open: { box: Float64Array; bound: number }[] = [];
  let reached = -Infinity;
  let boxes = [coefficients];
  for (let halvings = 0; ; halvings++) {
    for (const box of boxes) {
      reached = Math.max(reached, ...corners.map((at) => box[at]));
      open.push({ box, bound: box.reduce((most, value) => Math.max(most, value)) });
    }
    const { box, bound } = open.sort((a, b) => a.bound - b.bound).pop() as (typeof open)[0];
    if (!(bound > reached + slack) || halvings === MOST_HALVINGS) return bound;
    boxes = halve(net, box);
  }
}

/** The least and greatest values of a field, whose nodes are laid out as for `encloseField`. */
export function fieldRange(
  scheme: Scheme,
  values: Numbers,
  first: number,
  step: number,
): [number, number] {
  const net = netOf(scheme);
  const coefficients = coefficientsOf(scheme, values, first, step).slice(0, net.size);
  const slack = SLACK * coefficients.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const negated = coefficients.map((value) => -value);
  return [
    values[first] - greatest(net, negated, slack),
    values[first] + greatest(net, coefficients, slack),
  ];
}
