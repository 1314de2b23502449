import { commonType } from './cell-source.ts';
import { CellType } from './cell-type.ts';
import type { Dataset } from './dataset.ts';

function isHigherOrder(type: number): boolean {
  return type >= CellType.QuadraticEdge && type !== CellType.Polyhedron;
}

const IS_HIGHER_ORDER = Uint8Array.from({ length: 256 }, (_, type) => Number(isHigherOrder(type)));

/** Whether any cell has nodes beyond its corners. It needs none of the code of curved cells. */
export function hasHigherOrder(dataset: Dataset): boolean {
  if (dataset.kind !== 'unstructured') return false;
  const { types } = dataset.cells;
  if (commonType(types, 0, types.length) >= 0) return isHigherOrder(types[0]);
  // This is asked of each new result, and `some` would take several times as long.
  let found = 0;
  for (let cell = 0; cell < types.length; cell++) found |= IS_HIGHER_ORDER[types[cell]];
  return found === 1;
}
