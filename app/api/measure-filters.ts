export { cellCenters } from '../../src/filters/measure/cell-centers.ts';
export { type CellSizesOptions, cellSizes } from '../../src/filters/measure/cell-sizes.ts';
export { type GradientOptions, gradient } from '../../src/filters/measure/gradient.ts';
export { type IntegrateOptions, integrate } from '../../src/filters/measure/integrate.ts';
export { triangulate } from '../../src/filters/measure/triangulate.ts';
