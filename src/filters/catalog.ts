import { ARRAY_FILTERS } from './arrays/catalog.ts';
import { clipFilter } from './clip.ts';
import { contourFilter } from './contour.ts';
import { CURVED_FILTERS } from './curved/catalog.ts';
import { EXTRACT_FILTERS } from './extract/catalog.ts';
import { MEASURE_FILTERS } from './measure/catalog.ts';
import { POLYGON_FILTERS } from './polygons/catalog.ts';
import { SAMPLING_FILTERS } from './sampling/catalog.ts';
import { sliceFilter } from './slice.ts';
import { surfaceFilter } from './surface.ts';

/** Every filter, by the name of its function, its node method and its step on the command line. */
export const FILTERS = {
  surface: surfaceFilter,
  slice: sliceFilter,
  contour: contourFilter,
  clip: clipFilter,
  ...EXTRACT_FILTERS,
  ...POLYGON_FILTERS,
  ...ARRAY_FILTERS,
  ...MEASURE_FILTERS,
  ...SAMPLING_FILTERS,
  ...CURVED_FILTERS,
} as const;
