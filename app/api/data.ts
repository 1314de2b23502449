export type { Attributes, AttributesInit, Role } from '../../src/data/attributes.ts';
export type { Bounds, Vec3 } from '../../src/data/bounds.ts';
export { CellArray } from '../../src/data/cell-array.ts';
export { CellType } from '../../src/data/cell-type.ts';
export type { Cells, CellsInit } from '../../src/data/cells.ts';
export { deepCopy, shallowCopy } from '../../src/data/copy.ts';
export {
  type Component,
  DataArray,
  type DataArrayInit,
  type Range,
} from '../../src/data/data-array.ts';
export {
  type Block,
  type DataObject,
  FieldObject,
  MultiBlock,
} from '../../src/data/data-object.ts';
export type { Dataset } from '../../src/data/dataset.ts';
export { EdgeTable } from '../../src/data/edge-table.ts';
export { ImageGrid, RectilinearGrid, StructuredGrid } from '../../src/data/grids.ts';
export type { Extent } from '../../src/data/lattice.ts';
export { memorySize } from '../../src/data/memory-size.ts';
export { PolyData, UnstructuredGrid } from '../../src/data/meshes.ts';
export { CellwrightError, type ErrorCode } from '../../src/errors.ts';
