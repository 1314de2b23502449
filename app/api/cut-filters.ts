export { type ClipOptions, clip } from '../../src/filters/clip.ts';
export { type ContourOptions, contour } from '../../src/filters/contour.ts';
export { type SliceOptions, slice } from '../../src/filters/slice.ts';
export { surface } from '../../src/filters/surface.ts';
export type { Direction } from '../../src/options.ts';
