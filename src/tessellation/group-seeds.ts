import { type Bounds, diagonalOfBounds, EMPTY_BOUNDS } from '../data/bounds.ts';
import { defineKernel } from '../parallel/executor.ts';
import type { Workspace } from '../parallel/scratch.ts';
import { Gauge, type Subject } from './gauge.ts';
import { POINTS, ROW, STATE, STRAIGHT, WAVY, WIDTH } from './pieces.ts';
import type { SurfaceBlocks } from './plan-blocks.ts';
import { EDGE_COUNTS, EDGE_ENDS } from './split-cases.ts';

/** The longest side of the bounds is cut into this many blocks. */
const BLOCKS_A_SIDE = 16;
/** The middle of a seed may be further off than any place on its edges that was looked at. */
const BULGE = 1.5;
/** Halving quarters the error, so a seed ends as one to four times its error over the tolerance. */
const TRIANGLES_AN_ERROR = 2.5;
const COARSEST = 1 / 512;
/** A region is a cube of blocks, this many a side, unless the whole surface has so few seeds. */
const REGION_SIDE = 4;
const FEW_SEEDS = 2048;

export interface GroupedSeeds {
  readonly blocks: SurfaceBlocks;
  readonly seedBlocks: Int32Array;
  readonly blockRegions: readonly number[];
}

/**
 * Puts the faces whose first corners are in one box of a grid into one block, and measures it. The
 * fields are in units of their tolerance.
 */
export function groupSeeds(
  workspace: Workspace,
  subject: Subject,
  corners: Float64Array,
  bounds: Bounds,
): GroupedSeeds {
  const { stride, seeds } = subject;
  const { pieces } = seeds;
  const count = seeds.cells.length;
  const sags = workspace.scratch(Float64Array, 2 * count);
  workspace.run(measureSeeds, { subject, corners, sags }, count);

  const { seedBlocks, blockRegions } = sortSeeds(subject, corners, bounds);
  const blockCount = blockRegions.length;
  const diagonal = diagonalOfBounds(bounds);
  const blocks = {
    bounds: Float64Array.from({ length: 6 * blockCount }, (_, i) => EMPTY_BOUNDS[i % 6]),
    errors: new Float64Array(blockCount),
    seedCounts: new Int32Array(blockCount),
    demands: new Float64Array(blockCount),
    coarsest: COARSEST * (diagonal > 0 && diagonal < Infinity ? diagonal : 1),
  };
  for (let seed = 0; seed < count; seed++) {
    const block = seedBlocks[seed];
    const width = pieces[ROW * seed + STATE] & WIDTH;
    const sag = BULGE * sags[2 * seed];
    const missesField = BULGE * sags[2 * seed + 1] > 1;
    blocks.errors[block] = Math.max(blocks.errors[block], missesField ? Infinity : sag);
    blocks.seedCounts[block]++;
    if (width === 3) blocks.demands[block] += TRIANGLES_AN_ERROR * sags[2 * seed];
    for (let i = 0; i < width; i++) {
      const at = stride * pieces[ROW * seed + POINTS + i];
      for (let k = 0, to = 6 * block; k < 3; k++, to += 2) {
        if (corners[at + k] - sag < blocks.bounds[to]) blocks.bounds[to] = corners[at + k] - sag;
        if (corners[at + k] + sag > blocks.bounds[to + 1])
          blocks.bounds[to + 1] = corners[at + k] + sag;
      }
    }
  }
  return { blocks, seedBlocks, blockRegions };
}

function sortSeeds(
  { stride, seeds: { pieces, items } }: Subject,
  corners: Float64Array,
  bounds: Bounds,
): Omit<GroupedSeeds, 'blocks'> {
  const step = Math.max(...[0, 2, 4].map((k) => bounds[k + 1] - bounds[k])) / BLOCKS_A_SIDE;
  const regionSide = items.length > FEW_SEEDS ? REGION_SIDE : BLOCKS_A_SIDE;
  const [blocks, regions] = [new Map<number, number>(), new Map<number, number>()];
  const seedBlocks = new Int32Array(items.length);
  const blockRegions: number[] = [];
  for (let seed = 0, at = 0; seed < items.length; seed++) {
    if (seed === 0 || items[seed] !== items[seed - 1]) at = stride * pieces[ROW * seed + POINTS];
    let box = 0;
    let cube = 0;
    for (let k = 0; k < 3; k++) {
      const place = Math.min((corners[at + k] - bounds[2 * k]) / step, BLOCKS_A_SIDE - 1);
      box = BLOCKS_A_SIDE * box + (place | 0);
      cube = BLOCKS_A_SIDE * cube + ((place / regionSide) | 0);
    }
    if (!regions.has(cube)) regions.set(cube, regions.size);
    if (!blocks.has(box)) blocks.set(box, blockRegions.push(regions.get(cube) as number) - 1);
    seedBlocks[seed] = blocks.get(box) as number;
  }
  return { seedBlocks, blockRegions };
}

interface MeasureArgs {
  subject: Subject;
  corners: Float64Array;
  /** For each seed, the greatest finite error that was found in its shape, and in its fields. */
  sags: Float64Array;
}

const measureSeeds = defineKernel('measureSeeds', (args: MeasureArgs, start, end) => {
  const { subject, sags } = args;
  const { pieces, bends } = subject.seeds;
  const gauge = new Gauge(subject, pieces, args.corners);
  const note = (seed: number): void => {
    for (let k = 0; k < 2; k++) {
      const error = Math.sqrt(gauge.squaredError(ROW * seed, 3 * k, k ? subject.stride : 3));
      if (error > sags[2 * seed + k] && error < Infinity) sags[2 * seed + k] = error;
    }
  };
  sags.fill(0, 2 * start, 2 * end);
  for (let seed = start; seed < end; seed++) {
    if (bends[seed] === STRAIGHT) continue;
    const steps = bends[seed] === WAVY ? 4 : 2;
    for (let edge = 0; edge < EDGE_COUNTS[pieces[ROW * seed + STATE] & WIDTH]; edge++) {
      for (let step = 1; step < steps; step++) {
        gauge.lookAlong(ROW * seed, EDGE_ENDS[2 * edge], EDGE_ENDS[2 * edge + 1], step / steps);
        note(seed);
      }
    }
    if (bends[seed] !== WAVY) continue;
    gauge.lookInside(ROW * seed);
    note(seed);
  }
});
