export { type ProbeOptions, probe } from '../../src/filters/sampling/probe.ts';
export { type ResampleOptions, resample } from '../../src/filters/sampling/resample.ts';
export { type SampleLineOptions, sampleLine } from '../../src/filters/sampling/sample-line.ts';
export type { StreamlinesOptions } from '../../src/filters/sampling/streamline-options.ts';
export { streamlines } from '../../src/filters/sampling/streamlines.ts';
export type {
  CellPlace,
  LineCrossing,
  LineCrossings,
  LineHit,
} from '../../src/locators/answers.ts';
export { CellLocator } from '../../src/locators/cell-locator.ts';
export type { CellLocatorOptions } from '../../src/locators/locator-options.ts';
export { PointLocator, type PointLocatorOptions } from '../../src/locators/point-locator.ts';
export type { CellPlaces, FirstHits } from '../../src/locators/queries/batches.ts';
export type { NodeLocator } from '../picking/node-locator.ts';
export type { PickedCells, PickResult } from '../picking/pick-types.ts';
