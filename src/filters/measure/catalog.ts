import { cellCentersFilter } from './cell-centers.ts';
import { cellSizesFilter } from './cell-sizes.ts';
import { gradientFilter } from './gradient.ts';
import { integrateFilter } from './integrate.ts';
import { triangulateFilter } from './triangulate.ts';

export const MEASURE_FILTERS = {
  triangulate: triangulateFilter,
  cellSizes: cellSizesFilter,
  cellCenters: cellCentersFilter,
  integrate: integrateFilter,
  gradient: gradientFilter,
} as const;
