/** How a solver's cells are joined, which follows from the ids of their corners. */
import { cornerCountOf, edgeLoopsOf, faceLoopsOf, type Loop } from '../cells/topology.ts';
import { CellType, cellTypeInfo, simplestCellType } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import { Column } from '../data/column.ts';
import { canBend } from '../tessellation/seed-cells.ts';
import { refuse, type SolverMesh } from './solver-mesh.ts';

export interface AdaptorCell {
  readonly id: number;
  readonly type: CellType;
  readonly dimension: number;
  /** Of its corners. */
  readonly pointIds: readonly number[];
}

/** A face, an edge or a vertex of a cell. */
export interface AdaptorBoundary {
  /** The first cell that has it. */
  readonly cellId: number;
  /** Its place among that cell's faces, edges or corners. */
  readonly index: number;
  /** The linear type that its corners form. */
  readonly type: CellType;
  readonly pointIds: readonly number[];
  /** Whether it is, or lies on, a side that no other cell of the same dimension shares. */
  readonly isExterior: boolean;
}

export const dimensionOf = (type: number): number => cellTypeInfo(type)?.dimension ?? 0;

/** The type and corners of each cell, checked. */
export function readCorners(mesh: SolverMesh): Cells {
  const { cellCount, pointCount } = mesh;
  const types = new Uint8Array(cellCount);
  const offsets = new Int32Array(cellCount + 1);
  const connectivity = new Column(new Int32Array(0));
  for (let cell = 0; cell < cellCount; cell++) {
    const type = mesh.cellType(cell);
    if (type !== CellType.Empty && !canBend(type)) {
      const name = cellTypeInfo(type)?.name ?? `type ${type}`;
      refuse(mesh, `cell ${cell} is a ${name}, which has no fixed shape; triangulate it first`);
    }
    const ids = mesh.cellPointIds(cell);
    for (let i = 0; i < cornerCountOf(type, 0); i++) {
      if (!(Number.isInteger(ids?.[i]) && ids[i] >= 0 && ids[i] < pointCount)) {
        refuse(mesh, `corner ${i} of cell ${cell} is ${ids?.[i]}, not one of ${pointCount} points`);
      }
      connectivity.push(ids[i]);
    }
    types[cell] = type;
    offsets[cell + 1] = connectivity.length;
  }
  return { types, offsets, connectivity: connectivity.values };
}

export function cellAt({ types, offsets, connectivity }: Cells, id: number): AdaptorCell {
  const pointIds = Array.from(connectivity.subarray(offsets[id], offsets[id + 1]));
  return { id, type: types[id] as CellType, dimension: dimensionOf(types[id]), pointIds };
}

/** A cell's faces, edges or vertices, as places among its corners. */
export function partsOf(type: number, dimension: number): readonly Loop[] {
  if (dimension < 0 || dimension >= dimensionOf(type)) return [];
  if (dimension === 0) return Array.from({ length: cornerCountOf(type, 0) }, (_, i) => [i]);
  return (dimension === 1 ? edgeLoopsOf(type) : faceLoopsOf(type)) ?? [];
}

/** Calls back with each part of each cell that has not collapsed, and a key that its sharers have too. */
function forEachPart(
  corners: Cells,
  dimensionIn: (cell: AdaptorCell) => number,
  visit: (key: string, cell: AdaptorCell, index: number, pointIds: number[]) => void,
): void {
  for (let id = 0; id < corners.types.length; id++) {
    const cell = cellAt(corners, id);
    const dimension = dimensionIn(cell);
    for (const [index, part] of partsOf(cell.type, dimension).entries()) {
      const pointIds = part.map((corner) => cell.pointIds[corner]);
      const distinct = [...new Set(pointIds)].sort((a, b) => a - b);
      if (distinct.length > dimension) visit(`${distinct}`, cell, index, pointIds);
    }
  }
}

/** For each cell, a bit for each of its sides that no other cell shares. */
export function findOpenSides(corners: Cells): Uint8Array {
  const open = new Uint8Array(corners.types.length);
  const firsts = new Map<string, [cell: number, bit: number]>();
  forEachPart(
    corners,
    (cell) => cell.dimension - 1,
    (key, { id }, side) => {
      const first = firsts.get(key);
      if (first) open[first[0]] &= ~first[1];
      else {
        firsts.set(key, [id, 1 << side]);
        open[id] |= 1 << side;
      }
    },
  );
  return open;
}

/** Each face, edge or vertex once. */
export function findBoundaries(
  corners: Cells,
  openSides: Uint8Array,
  dimension: 0 | 1 | 2,
): AdaptorBoundary[] {
  const found = new Map<string, AdaptorBoundary>();
  forEachPart(
    corners,
    () => dimension,
    (key, cell, index, pointIds) => {
      const part = partsOf(cell.type, dimension)[index];
      const isExterior = partsOf(cell.type, cell.dimension - 1).some(
        (side, i) => openSides[cell.id] & (1 << i) && part.every((corner) => side.includes(corner)),
      );
      const type = simplestCellType(dimension, pointIds.length);
      const first = found.get(key) ?? { cellId: cell.id, index, type, pointIds, isExterior };
      found.set(key, isExterior && !first.isExterior ? { ...first, isExterior } : first);
    },
  );
  return [...found.values()];
}
