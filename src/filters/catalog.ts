import { clipFilter } from './clip.ts';
import { contourFilter } from './contour.ts';
import { sliceFilter } from './slice.ts';
import { surfaceFilter } from './surface.ts';

/** Every filter, by the name of its function, its node method and its step on the command line. */
export const FILTERS = {
  surface: surfaceFilter,
  slice: sliceFilter,
  contour: contourFilter,
  clip: clipFilter,
} as const;
