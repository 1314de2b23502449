/** What files of earlier versions mean by the same numbers. VTK makes the same changes. */

import type { Attributes } from '../data/attributes.ts';
import { DEGREES_ARRAY, describesCells } from '../data/cell-source.ts';
import { CellType } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import { GHOST_ARRAY } from '../data/ghosts.ts';

const GHOST_LEVELS = 'vtkGhostLevels';

/** Like `describesCells`, for the name that an array has in a file of any version. */
export function isStructural(name: string): boolean {
  return describesCells(name) || name === GHOST_LEVELS;
}

/** Before XML version 2 and legacy version 4, a ghost had a level above zero instead of a flag. */
export function upgradeGhostLevels(attributes: Attributes): void {
  const levels = attributes.get(GHOST_LEVELS);
  if (!(levels?.values instanceof Uint8Array) || levels.components !== 1) return;
  const { values } = levels;
  for (let i = 0; i < values.length; i++) values[i] = Math.min(values[i], 1);
  attributes.delete(GHOST_LEVELS);
  attributes.add({ name: GHOST_ARRAY, values });
}

export function hasHigherOrderHexahedra({ types }: Cells): boolean {
  return types.includes(CellType.LagrangeHexahedron) || types.includes(CellType.BezierHexahedron);
}

/**
 * Before XML version 2.1 and legacy version 5, Lagrange and Bézier hexahedra listed their last two
 * edges the other way round. Swaps them in place, which converts in either direction.
 */
export function swapHexahedronEdges(cells: Cells, cellData: Attributes): void {
  if (!hasHigherOrderHexahedra(cells)) return;
  const { types, offsets, connectivity } = cells;
  const array = cellData.get(DEGREES_ARRAY);
  const degrees =
    array?.components === 3 && array.type !== 'string' ? array.toNumbers() : undefined;
  for (let cell = 0; cell < types.length; cell++) {
    if (types[cell] !== CellType.LagrangeHexahedron && types[cell] !== CellType.BezierHexahedron)
      continue;
    const size = offsets[cell + 1] - offsets[cell];
    // The number of points inside an edge along each axis.
    const [p, q, r] = [0, 1, 2].map(
      (axis) => Math.round(degrees?.[3 * cell + axis] ?? Math.cbrt(size) - 1) - 1,
    );
    if (Math.min(p, q, r) < 0 || (p + 2) * (q + 2) * (r + 2) !== size) continue;
    const start = offsets[cell] + 8 + 4 * (p + q) + 2 * r;
    for (let i = start; i < start + r; i++) {
      [connectivity[i], connectivity[i + r]] = [connectivity[i + r], connectivity[i]];
    }
  }
}
