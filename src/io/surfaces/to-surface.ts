import { allocateLocal } from '../../data/array-types.ts';
import { type Attributes, listNames } from '../../data/attributes.ts';
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import type { DataArray } from '../../data/data-array.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { PolyData } from '../../data/meshes.ts';
import { CellwrightError } from '../../errors.ts';
import { gatherAttributes } from '../../filters/output/gather.ts';
import { surface } from '../../filters/surface.ts';
import { inlineExecutor } from '../../parallel/executor.ts';
import type { IdLists } from '../cell-lists.ts';
import type { WriteOptions } from '../write-options.ts';

export function toSurface(dataset: Dataset): PolyData {
  return dataset.kind === 'polygonal' ? dataset : surface(dataset);
}

export interface Faces extends IdLists {
  /** For each face, the cell that it came from. */
  readonly cellIds: Int32Array;
}

/** The polygons, with each strip as its triangles. */
export function facesOf({ cells: { types, offsets, connectivity } }: PolyData): Faces {
  const visit = (
    emit: (cell: number, start: number, size: number, flipped: boolean) => void,
  ): void => {
    for (let cell = 0; cell < types.length; cell++) {
      const [start, size] = [offsets[cell], offsets[cell + 1] - offsets[cell]];
      if (size < 3 || cellTypeInfo(types[cell])?.dimension !== 2) continue;
      if (types[cell] !== CellType.TriangleStrip) emit(cell, start, size, false);
      else for (let i = 0; i + 2 < size; i++) emit(cell, start + i, 3, i % 2 === 1);
    }
  };
  let [count, ids] = [0, 0];
  visit((_, __, size) => {
    count++;
    ids += size;
  });
  const faces = {
    cellIds: allocateLocal(Int32Array, count),
    offsets: allocateLocal(Int32Array, count + 1),
    connectivity: allocateLocal(Int32Array, ids),
  };
  [count, ids] = [0, 0];
  visit((cell, start, size, flipped) => {
    for (let i = 0; i < size; i++)
      faces.connectivity[ids++] = connectivity[start + (flipped && i < 2 ? 1 - i : i)];
    faces.cellIds[count++] = cell;
    faces.offsets[count] = ids;
  });
  return faces;
}

/** For formats without lines or vertices: warns that they are left out, or refuses if nothing else is there. */
export function checkFaces(
  { cells }: PolyData,
  faces: Faces,
  format: string,
  { onWarning }: WriteOptions,
): void {
  const others = cells.types.reduce(
    (sum, type) => sum + (cellTypeInfo(type)?.dimension === 2 ? 0 : 1),
    0,
  );
  if (others === 0) return;
  if (faces.cellIds.length === 0 && format === 'STL') {
    throw new CellwrightError(
      'unsupported',
      'STL holds only triangles, and this dataset has none; write a .vtp',
    );
  }
  onWarning?.(`${format} has no place for vertex and line cells, so ${others} are left out`);
}

export function faceData({ cellData }: PolyData, { cellIds }: Faces): Attributes {
  return gatherAttributes(inlineExecutor, cellData, cellIds);
}

export function warnOfLostArrays(
  lost: readonly DataArray[],
  format: string,
  { onWarning }: WriteOptions,
): void {
  if (lost.length > 0)
    onWarning?.(`${format} has no place for the arrays ${listNames(lost.map(({ name }) => name))}`);
}

/** The array that has a role, if it holds numbers in tuples of this size. */
export function arrayInRole(
  attributes: Attributes,
  role: 'normals' | 'textureCoords',
): DataArray | undefined {
  const array = attributes.getRole(role);
  return array?.components === (role === 'normals' ? 3 : 2) && array.type !== 'string'
    ? array
    : undefined;
}
