export { Adaptor, type AdaptorAttribute } from '../../src/adaptors/adaptor.ts';
export type { AdaptorSourceOptions } from '../../src/adaptors/adaptor-source.ts';
export type {
  AdaptorPlace,
  AdaptorTessellator,
  BoundaryAttribute,
  CellAttribute,
  PointAttribute,
  SolverAttribute,
  SolverMesh,
} from '../../src/adaptors/solver-mesh.ts';
export type { AdaptorBoundary, AdaptorCell } from '../../src/adaptors/topology.ts';
export type { CurveOptions } from '../../src/filters/straighten.ts';
