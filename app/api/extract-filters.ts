export { type AppendOptions, append } from '../../src/filters/extract/append.ts';
export { type ConnectivityOptions, connectivity } from '../../src/filters/extract/connectivity.ts';
export {
  type ExtractBlocksOptions,
  extractBlocks,
} from '../../src/filters/extract/extract-blocks.ts';
export { type ExtractCellsOptions, extractCells } from '../../src/filters/extract/extract-cells.ts';
export {
  type ExtractExtentOptions,
  extractExtent,
} from '../../src/filters/extract/extract-extent.ts';
export { type MergePointsOptions, mergePoints } from '../../src/filters/extract/merge-points.ts';
export { type ShrinkOptions, shrink } from '../../src/filters/extract/shrink.ts';
export { type ThresholdOptions, threshold } from '../../src/filters/extract/threshold.ts';
