import type { Attributes } from './attributes.ts';

/** The point or cell array whose bits mark copies that another piece owns, and blanked items. */
export const GHOST_ARRAY = 'vtkGhostType';

/** VTK's bits. A duplicate gives its neighbours context; a hidden item counts as absent. */
export const DUPLICATE_POINT = 1;
export const HIDDEN_POINT = 2;
export const DUPLICATE_CELL = 1;
export const REFINED_CELL = 8;
export const HIDDEN_CELL = 32;

/** Cells that are neither drawn nor counted. */
export const UNOWNED_CELL = DUPLICATE_CELL | REFINED_CELL | HIDDEN_CELL;

/** The ghost bits of each point or cell, if there are any. */
export function ghostsOf(attributes: Attributes): Uint8Array | undefined {
  const array = attributes.get(GHOST_ARRAY);
  if (array?.components !== 1 || array.type === 'string') return undefined;
  return array.values instanceof Uint8Array ? array.values : Uint8Array.from(array.toNumbers());
}
