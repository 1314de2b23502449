import { faceLoopsOf, type Loop } from '../../cells/topology.ts';
import { CellType } from '../../data/cell-type.ts';
import { firstPointOfCell, type Lattice } from '../../data/lattice.ts';
import type { Executor } from '../../parallel/executor.ts';
import { allocateCells, type CellColumns } from '../output/cell-columns.ts';

/** A box of cells, and the corners of each that belong to the skin. */
interface Side {
  readonly from: number[];
  readonly to: number[];
  readonly corners: Loop;
}

/** The six sides of a solid grid, or all the cells of a flat one. */
export function findLatticeSkin(executor: Executor, lattice: Lattice): CellColumns {
  const { cellType, cornerOffsets, cellDimensions } = lattice;
  const sides = lattice.cellCount > 0 ? sidesOf(lattice) : [];
  const size = Math.min(cornerOffsets.length, 4);
  const count = sides.reduce(
    (sum, { from, to }) => sum + (to[0] - from[0]) * (to[1] - from[1]) * (to[2] - from[2]),
    0,
  );
  const out = allocateCells(executor, [count, size * count, 0, 0]);
  const { types, offsets, connectivity } = out.cells;
  types.fill(cellType === CellType.Hexahedron ? CellType.Quad : cellType);
  let face = 0;
  let at = 0;
  for (const { from, to, corners } of sides) {
    for (let k = from[2]; k < to[2]; k++) {
      for (let j = from[1]; j < to[1]; j++) {
        for (let i = from[0]; i < to[0]; i++) {
          const cell = i + cellDimensions[0] * (j + cellDimensions[1] * k);
          const first = firstPointOfCell(lattice, cell);
          for (let c = 0; c < size; c++) connectivity[at++] = first + cornerOffsets[corners[c]];
          out.sourceCellIds[face] = cell;
          offsets[++face] = at;
        }
      }
    }
  }
  return out;
}

function sidesOf({ cellType, cellDimensions }: Lattice): Side[] {
  const whole = (corners: Loop): Side => ({ from: [0, 0, 0], to: [...cellDimensions], corners });
  if (cellType !== CellType.Hexahedron) return [whole([0, 1, 2, 3])];
  // A hexahedron lists its faces as the low and the high side of each axis in turn.
  return (faceLoopsOf(cellType) as readonly Loop[]).map((corners, face) => {
    const side = whole(corners);
    const axis = face >> 1;
    if (face & 1) side.from[axis] = cellDimensions[axis] - 1;
    else side.to[axis] = 1;
    return side;
  });
}
