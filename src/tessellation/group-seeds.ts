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

export interface GroupedSeeds {
  readonly blocks: SurfaceBlocks;
  readonly seedBlocks: Int32Array;
}

/**
 * Puts the seeds whose first corners are in one box of a grid into one block, and measures it. The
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

  const step = Math.max(...[0, 2, 4].map((k) => bounds[k + 1] - bounds[k])) / BLOCKS_A_SIDE;
  const numbers = new Map<number, number>();
  const seedBlocks = workspace.allocate(Int32Array, count);
  for (let seed = 0; seed < count; seed++) {
    const at = stride * pieces[ROW * seed + POINTS];
    let box = 0;
    for (let k = 0; k < 3; k++) {
      box = (BLOCKS_A_SIDE + 1) * box + (((corners[at + k] - bounds[2 * k]) / step) | 0);
    }
    if (!numbers.has(box)) numbers.set(box, numbers.size);
    seedBlocks[seed] = numbers.get(box) as number;
  }

  const diagonal = diagonalOfBounds(bounds);
  const blocks = {
    bounds: Float64Array.from({ length: 6 * numbers.size }, (_, i) => EMPTY_BOUNDS[i % 6]),
    errors: new Float64Array(numbers.size),
    seedCounts: new Int32Array(numbers.size),
    demands: new Float64Array(numbers.size),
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
  return { blocks, seedBlocks };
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
