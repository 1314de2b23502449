export type { Adjacency } from '../../src/cells/adjacency.ts';
export {
  Cell,
  type CellClipOptions,
  type CellCutOptions,
  type CellInit,
  type Triangulation,
} from '../../src/cells/cell.ts';
export type { CellCut } from '../../src/cells/cut/cut-cell.ts';
export * as polygon from '../../src/cells/geometry/polygon.ts';
export * as tetra from '../../src/cells/geometry/tetra.ts';
export * as triangle from '../../src/cells/geometry/triangle.ts';
export { CellPosition, type Containment } from '../../src/cells/position.ts';
