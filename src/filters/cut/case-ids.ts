/** A case's id is its place in one table of all cell types. It has a ternary digit for each corner. */
import { UNDEFINED } from '../../cells/cut/cut-points.ts';
import { fixedShapeOf } from '../../cells/shape.ts';
import { cornerCountOf } from '../../cells/topology.ts';
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';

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

const FIRST_CASE = new Int32Array(256);

/** Higher-order types share the cases of their corners' type, whose id is lower. */
export const CASE_COUNT: number = TABLED_CORNERS.reduce((count, corners, type) => {
  const linearType = cellTypeInfo(type)?.linearType ?? type;
  FIRST_CASE[type] = linearType === type ? count : FIRST_CASE[linearType];
  return linearType === type ? count + 3 ** corners : count;
}, 0);

const FIRST_TETRA_CASE = FIRST_CASE[CellType.Tetra];
const FIRST_HEXAHEDRON_CASE = FIRST_CASE[CellType.Hexahedron];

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

/** The digits of four corners, or a large negative number if any is undefined. */
function digitsOf(sides: Uint8Array, a: number, b: number, c: number, d: number): number {
  const first = sides[a];
  const second = sides[b];
  const third = sides[c];
  const fourth = sides[d];
  if ((first | second | third | fourth) & UNDEFINED) return -CASE_COUNT;
  return 27 * (first >> 1) + 9 * (second >> 1) + 3 * (third >> 1) + (fourth >> 1);
}

export function tetraCaseId(sides: Uint8Array, ids: Int32Array, at: number): number {
  const a = ids[at];
  const b = ids[at + 1];
  const c = ids[at + 2];
  const d = ids[at + 3];
  if (a === b || a === c || a === d || b === c || b === d || c === d) return IRREGULAR;
  const digits = digitsOf(sides, a, b, c, d);
  return digits < 0 ? SPOILED : FIRST_TETRA_CASE + digits;
}

export function hexahedronCaseId(sides: Uint8Array, ids: Int32Array, at: number): number {
  const a = ids[at];
  const b = ids[at + 1];
  const c = ids[at + 2];
  const d = ids[at + 3];
  const e = ids[at + 4];
  const f = ids[at + 5];
  const g = ids[at + 6];
  const h = ids[at + 7];
  if (a === b || a === c || a === d || a === e || a === f || a === g || a === h) return IRREGULAR;
  if (b === c || b === d || b === e || b === f || b === g || b === h || g === h) return IRREGULAR;
  if (c === d || c === e || c === f || c === g || c === h || f === g || f === h) return IRREGULAR;
  if (d === e || d === f || d === g || d === h || e === f || e === g || e === h) return IRREGULAR;
  const digits = 81 * digitsOf(sides, a, b, c, d) + digitsOf(sides, e, f, g, h);
  return digits < 0 ? SPOILED : FIRST_HEXAHEDRON_CASE + digits;
}
