/** From a view to a tolerance for each block of a curved surface. Quick enough for every frame. */
import { EMPTY_BOUNDS, type Vec3 } from '../data/bounds.ts';
import type { DataObject } from '../data/data-object.ts';
import type { PixelView } from './criteria.ts';

/** Compact groups of the seeds of a surface. */
export interface SurfaceBlocks {
  /** Six numbers a block: the least and greatest x, then y, then z of its true shape. */
  readonly bounds: Float64Array;
  /** The greatest chord error of each block's seeds; infinite if a field is what they miss. */
  readonly errors: Float64Array;
  readonly seedCounts: Int32Array;
  /** About how many triangles each block needs at a tolerance of 1. They grow as it falls. */
  readonly demands: Float64Array;
  /** The tolerance for what is out of view or far away, so that it never turns up crude. */
  readonly coarsest: number;
}

/** A surface as the parts that can be made one at a time. */
export interface SurfaceLayout {
  readonly blocks: SurfaceBlocks;
  readonly parts: readonly {
    /** The blocks whose tolerances shape it. None if it has no curved cells. */
    readonly blocks: readonly number[];
    /** Parts that meet share it, so that they round their points alike on the GPU. */
    readonly center: Vec3;
  }[];
}

/** Asks for some parts of a surface. */
export interface SurfaceOrder {
  readonly parts: readonly number[];
  /** The tolerance of each block, and a factor on those and on the fields'. */
  readonly plan: Float64Array;
  readonly slack: number;
  /** The most triangles. With infinite slack, there are the seeds however many they are. */
  readonly budget: number;
}

/** A surface that is refined by its source, on the calling thread. */
export interface OwnSurface {
  readonly layout: SurfaceLayout | undefined;
  /** Returns nothing if the parts pass the budget. */
  refine(order: SurfaceOrder): DataObject | undefined;
}

/** A plan is this much finer than it must be, so that it serves while the camera moves a little. */
const HEADROOM = 2;
/** The view is taken to be this much wider, so that blocks are ready before they enter it. */
const MARGIN = 1.25;
/** A block that reaches the eye counts as this part of its size away. */
const NEAREST = 1 / 512;
/** A plan is given up when it has this many times the triangles that are needed. */
const WASTE = 4;
/** Past the nearest few copies of a surface, the next stands for all, with one size of pixel. */
const CLOSE_VIEWS = 4;
const BUDGET_STEP = 2 ** 0.25;

/**
 * The tolerance of each block, in its own units, for an error in pixels in all of some views. It is
 * infinite for a block that none of them sees.
 */
export function planBlocks(
  blocks: SurfaceBlocks,
  views: readonly PixelView[],
  pixels: number,
): Float64Array {
  const plan = new Float64Array(blocks.errors.length).fill(Infinity);
  const lower = (block: number, pixelSize: number): void => {
    const tolerance = (pixels * pixelSize) / HEADROOM;
    if (tolerance === Infinity) return;
    plan[block] = Math.min(plan[block], tolerance > 0 ? tolerance : Infinity, blocks.coarsest);
  };
  const whole = Float64Array.from(EMPTY_BOUNDS);
  for (let at = 0; at < blocks.bounds.length; at++) {
    whole[at % 6] = (at & 1 ? Math.max : Math.min)(whole[at % 6], blocks.bounds[at]);
  }
  const nearest = views
    .map((view) => ({ view, pixelSize: pixelSizeIn(whole, 0, view) }))
    .filter(({ pixelSize }) => pixelSize < Infinity)
    .sort((a, b) => a.pixelSize - b.pixelSize);
  for (const [rank, { view, pixelSize }] of nearest.slice(0, CLOSE_VIEWS + 1).entries()) {
    for (let block = 0; block < plan.length; block++) {
      lower(block, rank < CLOSE_VIEWS ? pixelSizeIn(blocks.bounds, 6 * block, view) : pixelSize);
    }
  }
  return plan;
}

/** The seeds of the blocks that a plan leaves out. They are culled, so no budget counts them. */
export function countHidden({ seedCounts }: SurfaceBlocks, plan: Float64Array): number {
  return seedCounts.reduce((sum, count, block) => sum + (plan[block] < Infinity ? 0 : count), 0);
}

/**
 * Makes a plan that should need no more triangles than this. What is in view comes first: the other
 * blocks are refined only from what is left, and if none is, all tolerances rise together.
 */
export function fitBudget(blocks: SurfaceBlocks, seen: Float64Array, budget: number): Float64Array {
  const ready = seen.map((tolerance) => Math.min(tolerance, blocks.coarsest));
  if (estimateTriangles(blocks, ready) <= budget) return ready;
  const plan = seen.slice();
  const least = blocks.seedCounts.reduce((sum, count) => sum + count, 0);
  while (estimateTriangles(blocks, plan) > Math.max(budget, least)) {
    for (let block = 0; block < plan.length; block++) plan[block] *= BUDGET_STEP;
  }
  return plan;
}

/** The blocks of several surfaces, one after another. */
export function joinBlocks(all: readonly SurfaceBlocks[]): SurfaceBlocks {
  return {
    bounds: Float64Array.from(all.flatMap(({ bounds }) => [...bounds])),
    errors: Float64Array.from(all.flatMap(({ errors }) => [...errors])),
    seedCounts: Int32Array.from(all.flatMap(({ seedCounts }) => [...seedCounts])),
    demands: Float64Array.from(all.flatMap(({ demands }) => [...demands])),
    coarsest: all.reduce((most, { coarsest }) => Math.max(most, coarsest), 0),
  };
}

export function estimateTriangles(blocks: SurfaceBlocks, plan: Float64Array): number {
  const { seedCounts, demands } = blocks;
  let count = 0;
  for (let block = 0; block < plan.length; block++) {
    count += Math.max(seedCounts[block], demands[block] / plan[block]);
  }
  return count;
}

function isTooCoarse(
  { errors }: SurfaceBlocks,
  block: number,
  held: Float64Array,
  wanted: Float64Array,
): boolean {
  return Math.min(held[block], errors[block]) > HEADROOM * wanted[block];
}

/** The wanted plan, but with each held tolerance that will do, so that its block need not be redone. */
export function mendPlan(
  blocks: SurfaceBlocks,
  held: Float64Array,
  wanted: Float64Array,
): Float64Array {
  return held.map((tolerance, block) => {
    const isTooFine = HEADROOM * tolerance < Math.min(wanted[block], blocks.errors[block]);
    return isTooFine || isTooCoarse(blocks, block, held, wanted) ? wanted[block] : tolerance;
  });
}

/** Whether a surface that was refined to the plan `held` will do where `wanted` is the plan. */
export function planServes(
  blocks: SurfaceBlocks,
  held: Float64Array,
  wanted: Float64Array,
): boolean {
  for (let block = 0; block < held.length; block++) {
    if (isTooCoarse(blocks, block, held, wanted)) return false;
  }
  return estimateTriangles(blocks, held) <= WASTE * estimateTriangles(blocks, wanted);
}

/** The greatest value over a box of `x` times one row of a matrix plus `w` times its last. */
function greatestOver(
  bounds: Float64Array,
  at: number,
  m: ArrayLike<number>,
  row: number,
  x: number,
  w: number,
): number {
  let sum = x * m[12 + row] + w * m[15];
  for (let k = 0; k < 3; k++) {
    const slope = x * m[4 * k + row] + w * m[4 * k + 3];
    sum += slope * bounds[at + 2 * k + Number(slope > 0)];
  }
  return sum;
}

/** The shortest step within a box that can cross a pixel, or infinity if the box is out of view. */
function pixelSizeIn(bounds: Float64Array, at: number, { matrix: m, size }: PixelView): number {
  const depthSlope = m[3] ** 2 + m[7] ** 2 + m[11] ** 2;
  let zoom = 0;
  for (let row = 0; row < 2; row++) {
    if (greatestOver(bounds, at, m, row, 1, MARGIN) < 0) return Infinity;
    if (greatestOver(bounds, at, m, row, -1, MARGIN) < 0) return Infinity;
    // At the side of a view in perspective, a step in depth moves a point on the screen too.
    const slope = m[row] ** 2 + m[4 + row] ** 2 + m[8 + row] ** 2 + depthSlope;
    zoom = Math.max(zoom, (size[row] / 2) * Math.sqrt(slope));
  }
  if (greatestOver(bounds, at, m, 0, 0, 1) <= 0) return Infinity;
  let diagonal = 0;
  for (let k = at; k < at + 6; k += 2) diagonal += (bounds[k + 1] - bounds[k]) ** 2;
  const nearest = -greatestOver(bounds, at, m, 0, 0, -1);
  return Math.max(nearest, NEAREST * Math.sqrt(diagonal * depthSlope)) / zoom;
}
