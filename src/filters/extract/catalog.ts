import { appendFilter } from './append.ts';
import { connectivityFilter } from './connectivity.ts';
import { extractBlocksFilter } from './extract-blocks.ts';
import { extractCellsFilter } from './extract-cells.ts';
import { extractExtentFilter } from './extract-extent.ts';
import { mergePointsFilter } from './merge-points.ts';
import { shrinkFilter } from './shrink.ts';
import { thresholdFilter } from './threshold.ts';

export const EXTRACT_FILTERS = {
  threshold: thresholdFilter,
  extractCells: extractCellsFilter,
  extractBlocks: extractBlocksFilter,
  extractExtent: extractExtentFilter,
  append: appendFilter,
  mergePoints: mergePointsFilter,
  connectivity: connectivityFilter,
  shrink: shrinkFilter,
} as const;
