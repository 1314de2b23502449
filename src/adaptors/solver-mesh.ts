/** What a solver says about its mesh. Cellwright asks, and keeps none of its nodes or values. */
import { ROLES, type Role } from '../data/attributes.ts';
import type { Bounds, Vec3 } from '../data/bounds.ts';
import type { Range } from '../data/data-array.ts';
import { CellwrightError, quote } from '../errors.ts';
import type {
  EvaluatedCells,
  SourceLimits,
  TessellatedSource,
} from '../tessellation/tessellate-source.ts';

interface Described {
  readonly name: string;
  /** Default: 1. */
  readonly components?: number;
  /** Default: none. */
  readonly role?: Role;
  /** The least and greatest value of a component. Default: found by sampling. */
  range?(component: number): Range;
}

/** A field that is continuous from cell to cell. */
export interface PointAttribute extends Described {
  /** Default: `'point'`. */
  readonly centering?: 'point';
  evaluate(cell: number, parametricCoords: Float64Array, out: Float64Array): void;
}

/** One tuple for each cell. */
export interface CellAttribute extends Described {
  readonly centering: 'cell';
  evaluate(cell: number, out: Float64Array): void;
}

/** One tuple for each face of a solid, edge of a flat cell or end of a line, in VTK's order. */
export interface BoundaryAttribute extends Described {
  readonly centering: 'boundary';
  evaluate(cell: number, side: number, out: Float64Array): void;
}

export type SolverAttribute = PointAttribute | CellAttribute | BoundaryAttribute;

/** A place in a cell. */
export interface AdaptorPlace {
  readonly cellId: number;
  readonly parametricCoords: Vec3;
}

/** Makes linear cells of cells that it knows by their corners, and by evaluating them. */
export type AdaptorTessellator = (cells: EvaluatedCells, limits: SourceLimits) => TessellatedSource;

export interface SolverMesh {
  /** What errors call it. */
  readonly name?: string;
  readonly pointCount: number;
  readonly cellCount: number;
  /** Change it whenever the mesh or a value changes. Default: 0. */
  readonly modifiedTick?: number;
  /** The x, y and z of a point. */
  point(id: number): ArrayLike<number>;
  /** A type whose corners form a vertex, line, triangle, quad, tetra, hexahedron, wedge or pyramid. */
  cellType(cell: number): number;
  /** The ids of the cell's corners, in VTK's order. Any that follow them are ignored. */
  cellPointIds(cell: number): ArrayLike<number>;
  /** Writes x, y and z. Parametric coordinates range from 0 to 1; a search may try others. */
  position(cell: number, parametricCoords: Float64Array, out: Float64Array): void;
  /** Default: none. */
  readonly attributes?: readonly SolverAttribute[];
  /** Default: found by sampling. */
  readonly bounds?: Bounds;
  /** The solver's own search. Default: Newton's method in the cells that are near. */
  findCell?(point: Vec3, tolerance: number): AdaptorPlace | undefined;
  /** Default: the adaptive one of the `tessellate` filter. */
  readonly tessellator?: AdaptorTessellator;
}

export function refuse(mesh: SolverMesh, fault: string): never {
  throw new CellwrightError('bad-data', `In ${mesh?.name ?? 'the mesh of an adaptor'}, ${fault}`);
}

export function isOnPoints(attribute: SolverAttribute): attribute is PointAttribute {
  return (attribute.centering ?? 'point') === 'point';
}

export function checkSolverMesh(mesh: SolverMesh): void {
  for (const method of ['point', 'cellType', 'cellPointIds', 'position'] as const) {
    if (typeof mesh?.[method] !== 'function') refuse(mesh, `${method} must be a function`);
  }
  for (const count of ['pointCount', 'cellCount'] as const) {
    if (mesh[count] !== (mesh[count] | 0) || mesh[count] < 0) {
      refuse(mesh, `${count} must be a whole number, not ${quote(String(mesh[count]))}`);
    }
  }
  if (!Array.isArray(mesh.attributes ?? [])) refuse(mesh, 'attributes must be a list');
  const names = new Set<string>();
  for (const attribute of mesh.attributes ?? []) {
    if (typeof attribute?.name !== 'string' || typeof attribute.evaluate !== 'function') {
      refuse(mesh, 'each attribute needs a name and a function named evaluate');
    }
    const { name, components = 1, centering = 'point', role } = attribute;
    const need = (isMet: boolean, what: string): void => {
      if (!isMet) refuse(mesh, `the attribute ${quote(name)} needs ${what}`);
    };
    const key = `${isOnPoints(attribute)} ${name}`;
    need(!names.has(key), 'a name of its own');
    need(Number.isInteger(components) && components > 0, 'a whole number of components');
    need(
      ['point', 'cell', 'boundary'].includes(centering),
      'a centering of point, cell or boundary',
    );
    need(role === undefined || ROLES.includes(role), `one of the roles ${ROLES.join(', ')}`);
    names.add(key);
  }
}
