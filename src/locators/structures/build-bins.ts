/**
 * Uniform bins that list each cell once, in the bin of its box's lowest corner. A cell may reach
 * into the next bin along each axis, so a query also looks one bin back. A cell that reaches
 * further goes to a coarser tier, whose bins are twice as wide. The build is one counting sort.
 */
import type { FloatArray } from '../../data/array-types.ts';
import type { Bounds } from '../../data/bounds.ts';
import { CellwrightError } from '../../errors.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { CellReader, type Geometry } from '../cell-reader.ts';
import { type Binning, binPlainCells } from './bin-cells.ts';
import { packBox, packSteps } from './packed-box.ts';
import { levelOfLattice } from './search.ts';
import { type BuildSettings, DEEPEST_LEVEL } from './settings.ts';
import { sortByDigit } from './sort-by-digit.ts';

/** Positions are counted in steps, of which a bin has 2⁴ along each axis. */
export const STEP_BITS = 4;

export interface BinLayout {
  /** For each axis: where the bins start, the steps in a unit of length, and the last step. */
  readonly axes: Float64Array;
  /** For each tier, from the finest: its bins along x, y and z, and the number of its first. */
  readonly tiers: Int32Array;
}

export interface Bins extends BinLayout {
  readonly kind: 'bins';
  readonly level: number;
  /** Where each bin's cells start in `cells`. The cells that are in no bin come last. */
  readonly starts: Int32Array;
  readonly cells: Int32Array;
  /** The packed box of each entry of `cells`, over two bins along each axis. */
  readonly cellBoxes: Int32Array | undefined;
}

const CELLS_PER_BIN = 8;
const MOST_BINS = 2 ** 26;
const MOST_ALONG_AXIS = 2 ** 20;
const SAMPLES = 512;
/** The part of the cells that should be no wider than a bin. */
const FITTING = 0.8;

export function stepAlong(axes: Float64Array, axis: number, value: number): number {
  const step = (value - axes[3 * axis]) * axes[3 * axis + 1];
  return step > 0 ? Math.min(step, axes[3 * axis + 2]) | 0 : 0;
}

/** How wide most cells are along each axis, from a sample. */
function usualWidths(geometry: Geometry): number[] {
  const reader = new CellReader(geometry);
  const box = new Float64Array(6);
  const widths: number[][] = [[], [], []];
  for (let i = 0; i < Math.min(SAMPLES, geometry.cellCount); i++) {
    // Steps of the golden ratio fall in with no period of the mesh.
    const cell = Math.floor(((i * 0.6180339887498949) % 1) * geometry.cellCount);
    if (!reader.bounds(cell, box)) continue;
    for (const [axis, list] of widths.entries()) list.push(box[2 * axis + 1] - box[2 * axis]);
  }
  return widths.map((list) => Float64Array.from(list).sort()[(FITTING * list.length) | 0] ?? 0);
}

/** Bins have the shape of the usual cell, and grow from its size until there are few enough. */
function countBins(geometry: Geometry, spans: number[], settings: BuildSettings): number[] {
  const { level = 'auto', maxLevel = DEEPEST_LEVEL, cellsPerNode = CELLS_PER_BIN } = settings;
  if (level !== 'auto') {
    const counts = spans.map((span) => (span > 0 ? 2 ** Math.min(level, maxLevel) : 1));
    if (product(counts) <= MOST_BINS) return counts;
    throw new CellwrightError(
      'too-large',
      `Bins at level ${level} would number more than ${MOST_BINS}; choose a lower level`,
    );
  }
  const widths = usualWidths(geometry);
  const fallback = Math.max(...widths) || Math.max(...spans) / MOST_ALONG_AXIS;
  const wanted = Math.min(Math.max(geometry.cellCount / cellsPerNode, 1), MOST_BINS);
  const most = Math.min(2 ** maxLevel, MOST_ALONG_AXIS);
  for (let growth = 1; ; growth *= 1.05) {
    const counts = spans.map((span, axis) => {
      const fit = Math.min(span / (widths[axis] || fallback), Number.MAX_SAFE_INTEGER);
      return Math.min(Math.floor(fit / growth) || 1, most);
    });
    if (product(counts) <= wanted) return counts;
  }
}

function product(counts: number[]): number {
  return counts[0] * counts[1] * counts[2];
}

export function buildBins(
  workspace: Workspace,
  geometry: Geometry,
  bounds: Bounds,
  settings: BuildSettings,
): Bins {
  const spans = [0, 1, 2].map((axis) => Math.max(bounds[2 * axis + 1] - bounds[2 * axis], 0));
  const counts = countBins(geometry, spans, settings);
  const axes = Float64Array.from(
    counts.flatMap((count, axis) => {
      const steps = count << STEP_BITS;
      return [bounds[2 * axis], spans[axis] > 0 ? steps / spans[axis] : 0, steps - 1];
    }),
  );
  const level = levelOfLattice(counts);
  const tiers = new Int32Array(4 * (level + 1));
  let binCount = 0;
  for (let tier = 0; tier <= level; tier++) {
    const along = counts.map((count) => ((count - 1) >> tier) + 1);
    tiers.set([...along, binCount], 4 * tier);
    binCount += product(along);
  }

  const { cellCount, points } = geometry;
  const steps = workspace.scratch(
    Int32Array,
    (geometry.cells.explicit && points.explicit?.length) ?? 0,
  );
  if (points.explicit) {
    workspace.run(stepPoints, { points: points.explicit, axes, steps }, steps.length / 3);
  }
  const keys = workspace.scratch(Int32Array, cellCount);
  const values = workspace.scratch(Int32Array, cellCount);
  workspace.run(binCells, { geometry, axes, tiers, steps, keys, values, binCount }, cellCount);
  const starts = workspace.allocate(Int32Array, binCount + 1);
  const cells = workspace.allocate(Int32Array, cellCount);
  const cellBoxes =
    settings.cacheCellBounds === false ? undefined : workspace.allocate(Int32Array, cellCount);
  sortByDigit(workspace, {
    keys,
    shift: 0,
    mask: -1,
    ids: undefined,
    sortedIds: cells,
    values,
    sortedValues: cellBoxes,
    starts,
  });
  return { kind: 'bins', level, axes, tiers, starts, cells, cellBoxes };
}

/** How many cells the average cell shares its bin with. */
export function crowdingOf({ starts }: Bins): number {
  let sum = 0;
  for (let bin = 1; bin < starts.length; bin++) {
    const count = starts[bin] - starts[bin - 1];
    sum += count * count;
  }
  return sum / Math.max(starts[starts.length - 1], 1);
}

/** A coordinate that is not finite gets the step -1. */
const stepPoints = defineKernel(
  'stepPoints',
  (args: { points: FloatArray; axes: Float64Array; steps: Int32Array }, start, end) => {
    const { points, axes, steps } = args;
    for (let at = 3 * start; at < 3 * end; at += 3) {
      for (let axis = 0; axis < 3; axis++) {
        const value = points[at + axis];
        steps[at + axis] = Number.isFinite(value) ? stepAlong(axes, axis, value) : -1;
      }
    }
  },
);

interface BinArgs extends BinLayout, Binning {
  geometry: Geometry;
  binCount: number;
}

/** The box of the cell in hand, in steps. */
const span = new Int32Array(6);
const box = new Float64Array(6);

function spanBounds(reader: CellReader, axes: Float64Array, cell: number): boolean {
  if (!reader.bounds(cell, box)) return false;
  for (let side = 0; side < 6; side++) span[side] = stepAlong(axes, side >> 1, box[side]);
  return true;
}

/** Writes the bin of the cell in hand, in the finest tier that it fits, and its box there. */
function placeSpan(tiers: Int32Array, keys: Int32Array, values: Int32Array, cell: number): void {
  for (let tier = 0; ; tier++) {
    const i = span[0] >> (tier + STEP_BITS);
    const j = span[2] >> (tier + STEP_BITS);
    const k = span[4] >> (tier + STEP_BITS);
    const x = (span[1] >> tier) - (i << STEP_BITS);
    const y = (span[3] >> tier) - (j << STEP_BITS);
    const z = (span[5] >> tier) - (k << STEP_BITS);
    if ((x | y | z) >> (STEP_BITS + 1) !== 0) continue;
    const within = (1 << STEP_BITS) - 1;
    const low = packSteps(
      (span[0] >> tier) & within,
      (span[2] >> tier) & within,
      (span[4] >> tier) & within,
    );
    keys[cell] = tiers[4 * tier + 3] + i + tiers[4 * tier] * (j + tiers[4 * tier + 1] * k);
    values[cell] = packBox(low, packSteps(x, y, z));
    return;
  }
}

const binCells = defineKernel('binCells', (args: BinArgs, start, end) => {
  const { geometry, axes, tiers, keys, values, binCount } = args;
  if (binPlainCells(args, geometry.cells.explicit, start, end)) return;
  const reader = new CellReader(geometry);
  for (let cell = start; cell < end; cell++) {
    if (keys[cell] >= 0) continue;
    if (spanBounds(reader, axes, cell)) placeSpan(tiers, keys, values, cell);
    else {
      keys[cell] = binCount;
      values[cell] = 0;
    }
  }
});
