export { type CalculatorOptions, calculator } from '../../src/filters/arrays/calculator.ts';
export type { ConvertDataOptions } from '../../src/filters/arrays/convert-data.ts';
export { cellDataToPointData, pointDataToCellData } from '../../src/filters/arrays/convert-data.ts';
export { type ElevationOptions, elevation } from '../../src/filters/arrays/elevation.ts';
export {
  type RandomAttributesOptions,
  randomAttributes,
} from '../../src/filters/arrays/random-attributes.ts';
export { type TransformOptions, transform } from '../../src/filters/arrays/transform.ts';
export type { CalculatorItem } from '../../src/filters/arrays/variables.ts';
export {
  type WarpByScalarOptions,
  type WarpByVectorOptions,
  warpByScalar,
  warpByVector,
} from '../../src/filters/arrays/warp.ts';
