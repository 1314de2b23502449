/**
 * An index for levels that differ only in height, such as those of a dragged plane or of a
 * contour's slider. The heights are parted into 256 slabs. A byte for each point says which slab it
 * is in, and two for each cell say which it spans, so one vector operation sorts sixteen at once.
 * This is the span space of Livnat, Shen and Johnson (1996), kept in the cells' own order.
 */
import { commonType } from '../../data/cell-source.ts';
import type { Cells } from '../../data/cells.ts';
import type { PointSource } from '../../data/point-source.ts';
import { defineKernel, type Executor, shardCount } from '../../parallel/executor.ts';
import { heightAt, type Level } from './level.ts';

export interface SlabIndex {
  /** The level that heights are measured from. */
  readonly base: Level;
  readonly lowest: number;
  readonly slabsPerUnit: number;
  readonly ofPoints: Uint8Array;
  readonly lows: Uint8Array;
  readonly highs: Uint8Array;
  /** For each shard, the type of all its cells, or -1. */
  readonly types: Int16Array;
}

/** A point in a slab before `first` is below the level, and one in a slab after `last` is above. */
export interface Slabs extends Pick<SlabIndex, 'ofPoints' | 'lows' | 'highs'> {
  /** None if any cell is blanked, which makes its type `Empty`. */
  readonly types: SlabIndex['types'] | undefined;
  readonly first: number;
  readonly last: number;
}

const LAST_SLAB = 255;

function slabOf(height: number, lowest: number, slabsPerUnit: number): number {
  return Math.min(Math.max((height - lowest) * slabsPerUnit, 0), LAST_SLAB) | 0;
}

/** @param margin How far from the level a point may be and still count as on it. */
export function slabsNear(index: SlabIndex, height: number, margin: number): Slabs {
  const { lowest, slabsPerUnit, ofPoints, lows, highs, types } = index;
  const [first, last] = [-margin, margin].map((side) =>
    slabOf(height + side, lowest, slabsPerUnit),
  );
  return { ofPoints, lows, highs, types, first, last };
}

/** None if the heights are all equal, or if any is not finite. */
export function indexSlabs(
  executor: Executor,
  cells: Cells,
  points: PointSource,
  pointCount: number,
  base: Level,
): SlabIndex | undefined {
  const ranges = executor.allocate(Float64Array, 2 * shardCount(pointCount));
  executor.run(findHeightRanges, { base, points, ranges }, pointCount);
  const lowest = ranges.reduce((a, b) => Math.min(a, b), Infinity);
  const slabsPerUnit = (LAST_SLAB + 1) / (ranges.reduce((a, b) => Math.max(a, b), lowest) - lowest);
  if (!(slabsPerUnit > 0 && slabsPerUnit < Infinity)) return undefined;

  const cellCount = cells.types.length;
  const [ofPoints, lows, highs] = [pointCount, cellCount, cellCount].map((count) =>
    executor.allocate(Uint8Array, count),
  );
  const types = executor.allocate(Int16Array, shardCount(cellCount));
  const index = { base, lowest, slabsPerUnit, ofPoints, lows, highs, types };
  executor.run(findPointSlabs, { index, points }, pointCount);
  executor.run(findCellSlabs, { index, cells }, cellCount);
  return index;
}

const findHeightRanges = defineKernel(
  'findHeightRanges',
  (args: { base: Level; points: PointSource; ranges: Float64Array }, start, end, shard) => {
    const { base, points, ranges } = args;
    let low = Infinity;
    let high = -Infinity;
    for (let id = start; id < end; id++) {
      const height = heightAt(base, points, id);
      low = Math.min(low, height);
      high = Math.max(high, height);
    }
    ranges.set([low, high], 2 * shard);
  },
);

const findPointSlabs = defineKernel(
  'findPointSlabs',
  ({ index, points }: { index: SlabIndex; points: PointSource }, start, end) => {
    const { base, lowest, slabsPerUnit, ofPoints } = index;
    for (let id = start; id < end; id++) {
      ofPoints[id] = slabOf(heightAt(base, points, id), lowest, slabsPerUnit);
    }
  },
);

const findCellSlabs = defineKernel(
  'findCellSlabs',
  ({ index, cells }: { index: SlabIndex; cells: Cells }, start, end, shard) => {
    const { offsets, connectivity } = cells;
    const { ofPoints, lows, highs } = index;
    index.types[shard] = commonType(cells.types, start, end);
    for (let cell = start, at = offsets[start]; cell < end; cell++) {
      let low = LAST_SLAB;
      let high = 0;
      for (const stop = offsets[cell + 1]; at < stop; at++) {
        // Without branches: a difference shifted by 31 is all ones if it is negative.
        const slab = ofPoints[connectivity[at]];
        low += (slab - low) & ((slab - low) >> 31);
        high -= (high - slab) & ((high - slab) >> 31);
      }
      lows[cell] = low;
      highs[cell] = high;
    }
  },
);
