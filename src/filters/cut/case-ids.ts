/** A case's id is its place in one table of all cell types. It has a ternary digit for each corner. */
import { UNDEFINED } from '../../cells/cut/cut-points.ts';
import { fixedShapeOf } from '../../cells/shape.ts';
import { cornerCountOf } from '../../cells/topology.ts';
import { cellTypeInfo } from '../../data/cell-type.ts';

/** An undefined value spoils the cell. */
export const SPOILED = -1;
/** The cell repeats a point, or its shape is its own. */
export const IRREGULAR = -2;

const MOST_TABLED_CORNERS = 8;

/** For each cell type, the number of corners if it has cases in the table, or else 0. */
export const TABLED_CORNERS = Uint8Array.from({ length: 256 }, (_, type) => {
  const corners = fixedShapeOf(type) ? cornerCountOf(type, 0) : 0;
  return corners <= MOST_TABLED_CORNERS ? corners : 0;
});

/** By cell type. */
export const FIRST_CASE = new Int32Array(256);

/** Higher-order types share the cases of their corners' type, whose id is lower. */
export const CASE_COUNT: number = TABLED_CORNERS.reduce((count, corners, type) => {
  const linearType = cellTypeInfo(type)?.linearType ?? type;
  FIRST_CASE[type] = linearType === type ? count : FIRST_CASE[linearType];
  return linearType === type ? count + 3 ** corners : count;
}, 0);

/** For a cell that is known to repeat no point. */
export function regularCaseId(
  type: number,
  sides: Uint8Array,
  ids: Int32Array,
  at: number,
): number {
  let digits = 0;
  let seen = 0;
  for (const end = at + TABLED_CORNERS[type]; at < end; at++) {
    const side = sides[ids[at]];
    seen |= side;
    digits = 3 * digits + (side >> 1);
  }
  return seen & UNDEFINED ? SPOILED : FIRST_CASE[type] + digits;
}

export function caseId(type: number, sides: Uint8Array, ids: Int32Array, at: number): number {
  const end = at + TABLED_CORNERS[type];
  // Ids that differ in their low bits cannot be equal, which nearly always saves the search.
  let seen = 0;
  for (let k = at; k < end; k++) {
    const id = ids[k];
    const bit = 1 << id;
    if (seen & bit)
      for (let other = at; other < k; other++) if (ids[other] === id) return IRREGULAR;
    seen |= bit;
  }
  return end === at ? IRREGULAR : regularCaseId(type, sides, ids, at);
}
