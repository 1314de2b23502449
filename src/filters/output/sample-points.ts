import {
  type FloatArray,
  isBigIntArray,
  isFloatArray,
  isTypedArray,
  type NumberArray,
  type TypedArray,
} from '../../data/array-types.ts';
import type { Attributes } from '../../data/attributes.ts';
import type { ArrayValues } from '../../data/data-array.ts';
import {
  type ImplicitPoints,
  type PointSource,
  readImplicitPoint,
} from '../../data/point-source.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { gather, gatherText, mapAttributes } from './gather.ts';

/** Where a filter's points come from. They are numbered: the kept, the centres, those on edges. */
export interface PointRecipe {
  /** Input points that pass as they are. */
  readonly kept: Int32Array;
  /** Each centre is the mean of some output points that are not centres. */
  readonly centerOffsets: Int32Array;
  readonly centerIds: Int32Array;
  /** Pairs of input points, and how far from the first to the second each new point lies. */
  readonly edges: Int32Array;
  readonly fractions: Float64Array;
  /** For a contour: its array, and for each value where its run of points on edges ends. */
  readonly contour?: {
    readonly of: ArrayValues;
    readonly runs: readonly [value: number, end: number][];
  };
}

/** Few, since each edge waits for memory, and a slice has only some thousands. */
export const EDGES_PER_SHARD = 2048;

/** A recipe without new points. */
export function keepPoints(kept: Int32Array): PointRecipe {
  const none = new Int32Array(0);
  const fractions = new Float64Array(0);
  return { kept, centerOffsets: new Int32Array(1), centerIds: none, edges: none, fractions };
}

function firstEdgePoint({ kept, centerOffsets }: PointRecipe): number {
  return kept.length + centerOffsets.length - 1;
}

/** Explicit points keep their type, and implicit ones become doubles. */
export function samplePoints(
  executor: Executor,
  from: PointSource,
  recipe: PointRecipe,
): FloatArray {
  if (from.explicit) return sample(executor, from.explicit, 3, recipe);
  const count = firstEdgePoint(recipe) + recipe.fractions.length;
  const to = executor.allocate(Float64Array, 3 * count);
  executor.run(placeImplicit, { from: from.implicit, to, recipe }, count);
  executor.run(averageCenters, { to, width: 3, recipe }, recipe.centerOffsets.length - 1);
  return to;
}

/** Floats are interpolated, integers are rounded after it, and text comes from the nearer point. */
export function sampleAttributes(
  executor: Executor,
  from: Attributes,
  recipe: PointRecipe,
): Attributes {
  return mapAttributes(from, ({ values, components }) =>
    isTypedArray(values)
      ? sample(executor, values, components, recipe)
      : gatherText(values, components, nearestPoints(recipe)),
  );
}

function sample<T extends TypedArray>(
  executor: Executor,
  from: T,
  width: number,
  recipe: PointRecipe,
): T {
  const count = recipe.fractions.length;
  const to = gather(executor, from, width, recipe.kept, firstEdgePoint(recipe) + count);
  const args = { from, to, width, recipe };
  if (!isFloatArray(from)) executor.run(mixIntegers, args, count, EDGES_PER_SHARD);
  else {
    const kernel = recipe.contour?.of === from ? fillLevels : width === 3 ? mixTriples : mixFloats;
    executor.run(kernel, args as MixArgs<FloatArray>, count, EDGES_PER_SHARD);
  }
  executor.run(
    averageCenters,
    { to, width, recipe },
    recipe.centerOffsets.length - 1,
    EDGES_PER_SHARD,
  );
  return to;
}

function nearestPoints(recipe: PointRecipe): Int32Array {
  const { kept, centerOffsets, centerIds, edges, fractions } = recipe;
  const first = firstEdgePoint(recipe);
  const ids = new Int32Array(first + fractions.length);
  ids.set(kept);
  for (const [i, t] of fractions.entries()) ids[first + i] = edges[2 * i + Number(t > 0.5)];
  for (let id = kept.length; id < first; id++) {
    ids[id] = ids[centerIds[centerOffsets[id - kept.length]]];
  }
  return ids;
}

interface MixArgs<T> {
  from: T;
  to: T;
  width: number;
  recipe: PointRecipe;
}

/** Exact at both ends and between equal values, infinite ones too. */
function mix(a: number, b: number, t: number): number {
  // No branch on `a === b`, which holds for two of the three coordinates of a grid's edge.
  const mixed = a + t * (b - a);
  if (t !== 1 && mixed - mixed === 0) return mixed;
  if (t === 0 || a === b) return a;
  return t === 1 ? b : (1 - t) * a + t * b;
}

const mixFloats = defineKernel('mixFloats', (args: MixArgs<FloatArray>, start, end) => {
  const { from, to, width, recipe } = args;
  const { edges, fractions } = recipe;
  for (let i = start, at = width * (firstEdgePoint(recipe) + start); i < end; i++) {
    const a = width * edges[2 * i];
    const b = width * edges[2 * i + 1];
    for (let k = 0; k < width; k++) to[at++] = mix(from[a + k], from[b + k], fractions[i]);
  }
});

const mixTriples = defineKernel('mixTriples', (args: MixArgs<FloatArray>, start, end) => {
  const { from, to, recipe } = args;
  const { edges, fractions } = recipe;
  for (let i = start, at = 3 * (firstEdgePoint(recipe) + start); i < end; i++, at += 3) {
    const a = 3 * edges[2 * i];
    const b = 3 * edges[2 * i + 1];
    const t = fractions[i];
    to[at] = mix(from[a], from[b], t);
    to[at + 1] = mix(from[a + 1], from[b + 1], t);
    to[at + 2] = mix(from[a + 2], from[b + 2], t);
  }
});

/** Inside an edge, the contour's own array has the contour's value, with no need to look. */
const fillLevels = defineKernel('fillLevels', (args: MixArgs<FloatArray>, start, end) => {
  const { from, to, recipe } = args;
  const { edges, fractions } = recipe;
  const first = firstEdgePoint(recipe);
  let i = start;
  for (const [value, runEnd] of recipe.contour?.runs ?? []) {
    for (const stop = Math.min(runEnd, end); i < stop; i++) {
      const t = fractions[i];
      to[first + i] = t > 0 && t < 1 ? value : from[edges[2 * i + Number(t === 1)]];
    }
  }
});

/** A step from a 64-bit base, so that large ids keep all their digits. */
function stepFrom(base: number | bigint, step: number): number | bigint {
  return typeof base === 'bigint' ? base + BigInt(Math.round(step)) : Math.round(base + step);
}

function difference(a: number | bigint, b: number | bigint): number {
  return Number((a as bigint) - (b as bigint));
}

const mixIntegers = defineKernel('mixIntegers', (args: MixArgs<TypedArray>, start, end) => {
  const { from, to, width, recipe } = args;
  const { edges, fractions } = recipe;
  for (let i = start, at = width * (firstEdgePoint(recipe) + start); i < end; i++) {
    for (let k = 0; k < width; k++) {
      const a = from[width * edges[2 * i] + k];
      const b = from[width * edges[2 * i + 1] + k];
      to[at++] = fractions[i] === 1 ? b : stepFrom(a, fractions[i] * difference(b, a));
    }
  }
});

const averageCenters = defineKernel(
  'averageCenters',
  ({ to, width, recipe }: Omit<MixArgs<TypedArray>, 'from'>, start, end) => {
    const { kept, centerOffsets, centerIds } = recipe;
    const exact = isFloatArray(to);
    const wide = isBigIntArray(to);
    for (let i = start, at = width * (kept.length + start); i < end; i++) {
      const first = centerOffsets[i];
      const count = centerOffsets[i + 1] - first;
      for (let k = 0; k < width; k++) {
        const base = wide ? to[width * centerIds[first] + k] : 0;
        let sum = 0;
        for (let j = first; j < first + count; j++) {
          const value = to[width * centerIds[j] + k];
          sum += wide ? difference(value, base) : (value as NumberArray[number]);
        }
        to[at++] = exact ? sum / count : stepFrom(base, sum / count);
      }
    }
  },
);

const ends = new Float64Array(6);

/**
 * A shortcut for edges that go one step up an axis. Goes on for as long as they do, and returns where
 * it stopped. `to` starts at the point of the first edge.
 */
function placeOnAxes(
  { x, y, z }: ImplicitPoints,
  { edges, fractions }: PointRecipe,
  to: Float64Array,
  edge: number,
  end: number,
): number {
  const nx = x.length;
  const ny = y.length;
  while (edge < end) {
    // The edges of one row of points mostly come together.
    const row = (edges[2 * edge] / nx) | 0;
    const k = (row / ny) | 0;
    const j = row - k * ny;
    const y0 = y[j];
    const z0 = z[k];
    for (const first = row * nx; edge < end; edge++) {
      const i = edges[2 * edge] - first;
      if (i < 0 || i >= nx) break;
      const step = edges[2 * edge + 1] - first - i;
      const t = fractions[edge];
      to[3 * edge] = x[i];
      to[3 * edge + 1] = y0;
      to[3 * edge + 2] = z0;
      if (step === 1 && i + 1 < nx) to[3 * edge] = mix(x[i], x[i + 1], t);
      else if (step === nx && j + 1 < ny) to[3 * edge + 1] = mix(y0, y[j + 1], t);
      else if (step === nx * ny) to[3 * edge + 2] = mix(z0, z[k + 1], t);
      else return edge;
    }
  }
  return edge;
}

const placeImplicit = defineKernel(
  'placeImplicit',
  (args: { from: ImplicitPoints; to: Float64Array; recipe: PointRecipe }, start, end) => {
    const { from, to, recipe } = args;
    const { kept, edges, fractions } = recipe;
    const first = firstEdgePoint(recipe);
    for (let id = start; id < Math.min(end, kept.length); id++) {
      readImplicitPoint(from, kept[id], to, 3 * id);
    }
    const onEdges = to.subarray(3 * first);
    for (let i = Math.max(start - first, 0), stop = end - first; i < stop; i++) {
      if (!from.placement) i = placeOnAxes(from, recipe, onEdges, i, stop);
      if (i === stop) break;
      readImplicitPoint(from, edges[2 * i], ends, 0);
      readImplicitPoint(from, edges[2 * i + 1], ends, 3);
      for (let k = 0; k < 3; k++) onEdges[3 * i + k] = mix(ends[k], ends[3 + k], fractions[i]);
    }
  },
);
