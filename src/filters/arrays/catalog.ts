import { calculatorFilter } from './calculator.ts';
import { cellDataToPointDataFilter, pointDataToCellDataFilter } from './convert-data.ts';
import { elevationFilter } from './elevation.ts';
import { randomAttributesFilter } from './random-attributes.ts';
import { transformFilter } from './transform.ts';
import { warpByScalarFilter, warpByVectorFilter } from './warp.ts';

export const ARRAY_FILTERS = {
  calculator: calculatorFilter,
  elevation: elevationFilter,
  warpByVector: warpByVectorFilter,
  warpByScalar: warpByScalarFilter,
  transform: transformFilter,
  pointDataToCellData: pointDataToCellDataFilter,
  cellDataToPointData: cellDataToPointDataFilter,
  randomAttributes: randomAttributesFilter,
} as const;
