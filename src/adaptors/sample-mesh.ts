/** Boxes and ranges of a basis that is known only by evaluating it. */
import { distanceFromDomain } from '../cells/domain.ts';
import { elementOf } from '../cells/elements/catalog.ts';
import { CellType, cellTypeInfo } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import type { Range } from '../data/data-array.ts';
import { isOnPoints, refuse, type SolverAttribute, type SolverMesh } from './solver-mesh.ts';
import { dimensionOf, partsOf } from './topology.ts';

const STEPS = 4;
/** How far a corner may be from its point, as a part of its cell's size. */
const CORNER_SLACK = 1e-3;

export const shapeOf = (type: number): number => cellTypeInfo(type)?.linearType ?? CellType.Empty;

/** The parametric coordinates of one of a shape's corners. */
export function cornerOf(type: number, corner: number): Float64Array {
  return elementOf(shapeOf(type)).domain.corners.slice(3 * corner, 3 * corner + 3);
}

const lattices = new Map<number, Float64Array[]>([[CellType.Empty, []]]);

/** Evenly spaced parametric coordinates all over a cell. */
function latticeOf(type: number): readonly Float64Array[] {
  const known = lattices.get(type);
  if (known) return known;
  const { domain } = elementOf(shapeOf(type));
  const side = STEPS + 1;
  const lattice = Array.from({ length: side ** domain.dimension }, (_, at) =>
    Float64Array.from([1, side, side * side], (by) => (Math.floor(at / by) % side) / STEPS),
  ).filter((p) => distanceFromDomain(domain, p) < 1e-9);
  lattices.set(type, lattice);
  return lattice;
}

/** Widens pairs of a least and a greatest value, from `at` on. NaN is passed over. */
export function widen(ranges: Float64Array, at: number, values: ArrayLike<number>): void {
  for (let k = 0; k < values.length; k++, at += 2) {
    if (values[k] < ranges[at]) ranges[at] = values[k];
    if (values[k] > ranges[at + 1]) ranges[at + 1] = values[k];
  }
}

export function emptyRanges(count: number): Float64Array {
  return Float64Array.from({ length: 2 * count }, (_, i) => (i % 2 ? -Infinity : Infinity));
}

export function diagonalOf(box: ArrayLike<number>, at = 0): number {
  return Math.hypot(box[at + 1] - box[at], box[at + 3] - box[at + 2], box[at + 5] - box[at + 4]);
}

/** Six numbers for each cell. This is also where a wrong order of corners comes to light. */
export function sampleBoxes(
  mesh: SolverMesh,
  { types, offsets, connectivity }: Cells,
): Float64Array {
  const boxes = emptyRanges(3 * types.length);
  const x = new Float64Array(3);
  const p = new Float64Array(3);
  for (const [cell, type] of types.entries()) {
    for (const place of latticeOf(type)) {
      p.set(place);
      mesh.position(cell, p, x.fill(NaN));
      if (!x.every(Number.isFinite))
        refuse(mesh, `position wrote ${x} for cell ${cell} at ${place}`);
      widen(boxes, 6 * cell, x);
    }
    for (const [corner, id] of connectivity.subarray(offsets[cell], offsets[cell + 1]).entries()) {
      mesh.position(cell, cornerOf(type, corner), x);
      const point = Array.from(mesh.point(id));
      const slack = CORNER_SLACK * diagonalOf(boxes, 6 * cell) + 1e-6 * Math.hypot(...x);
      if (Math.hypot(...x.map((value, k) => value - point[k])) <= slack) continue;
      const fault = `corner ${corner} of cell ${cell} is at ${x}, but its point ${id} is at ${point}`;
      refuse(mesh, `${fault}; list the corners in VTK's order`);
    }
  }
  return boxes;
}

/** The range of each component, and then that of the tuples' lengths. */
export function sampleRanges(attribute: SolverAttribute, { types }: Cells): Range[] {
  const { components = 1 } = attribute;
  const ranges = emptyRanges(components + 1);
  const tuple = new Float64Array(components);
  const p = new Float64Array(3);
  const note = (): void => {
    widen(ranges, 0, tuple);
    widen(ranges, 2 * components, [Math.hypot(...tuple)]);
  };
  for (const [cell, type] of types.entries()) {
    if (isOnPoints(attribute)) {
      for (const place of latticeOf(type)) {
        p.set(place);
        attribute.evaluate(cell, p, tuple);
        note();
      }
    } else if (attribute.centering === 'cell') {
      attribute.evaluate(cell, tuple);
      note();
    } else {
      for (const side of partsOf(type, dimensionOf(type) - 1).keys()) {
        attribute.evaluate(cell, side, tuple);
        note();
      }
    }
  }
  return Array.from({ length: components + 1 }, (_, k) =>
    ranges[2 * k] <= ranges[2 * k + 1] ? [ranges[2 * k], ranges[2 * k + 1]] : [NaN, NaN],
  );
}
