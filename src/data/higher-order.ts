import { commonType } from './cell-source.ts';
import { CellType } from './cell-type.ts';
import type { Dataset } from './dataset.ts';

function isHigherOrder(type: number): boolean {
  return type >= CellType.QuadraticEdge && type !== CellType.Polyhedron;
}

/** Whether any cell has nodes beyond its corners. It needs none of the code of curved cells. */
export function hasHigherOrder(dataset: Dataset): boolean {
  if (dataset.kind !== 'unstructured') return false;
  const { types } = dataset.cells;
  if (commonType(types, 0, types.length) >= 0) return isHigherOrder(types[0]);
  return types.some(isHigherOrder);
}
