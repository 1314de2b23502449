import { allocateLocal } from '../../data/array-types.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import type { Dataset } from '../../data/dataset.ts';
import { createLattice, firstPointOfCell } from '../../data/lattice.ts';

/** The cells of any dataset as columns. A grid's are spelled out. */
export function explicitCells(dataset: Dataset): Cells {
  if (dataset.kind === 'polygonal' || dataset.kind === 'unstructured') return dataset.cells;
  const lattice = createLattice(
    dataset.dimensions,
    dataset.kind !== 'structured' && !isTurned(dataset),
  );
  const { cellCount, cornerOffsets } = lattice;
  const offsets = allocateLocal(Int32Array, cellCount + 1);
  const connectivity = allocateLocal(Int32Array, cellCount * cornerOffsets.length);
  for (let cell = 0, at = 0; cell < cellCount; offsets[++cell] = at) {
    const first = firstPointOfCell(lattice, cell);
    for (const offset of cornerOffsets) connectivity[at++] = first + offset;
  }
  return { types: new Uint8Array(cellCount).fill(lattice.cellType), offsets, connectivity };
}

/** Voxels and pixels must follow the axes, so a turned image is made of hexahedra or quads. */
export function isTurned(dataset: Dataset): boolean {
  return dataset.kind === 'image' && dataset.implicitPoints.placement !== undefined;
}

/** A polyhedron as its number of faces, and then each face's size and point ids. */
export function faceStreams({ types, faces }: Cells): { offsets: Int32Array; stream: Int32Array } {
  const offsets = new Int32Array(types.length + 1);
  if (!faces) return { offsets, stream: new Int32Array(0) };
  const stream = new Int32Array(types.length + faces.offsets.length + faces.connectivity.length);
  let at = 0;
  for (let cell = 0; cell < types.length; offsets[++cell] = at) {
    if (types[cell] !== CellType.Polyhedron) continue;
    stream[at++] = faces.cellOffsets[cell + 1] - faces.cellOffsets[cell];
    for (let face = faces.cellOffsets[cell]; face < faces.cellOffsets[cell + 1]; face++) {
      stream[at++] = faces.offsets[face + 1] - faces.offsets[face];
      for (let i = faces.offsets[face]; i < faces.offsets[face + 1]; i++)
        stream[at++] = faces.connectivity[i];
    }
  }
  return { offsets, stream: stream.subarray(0, at) };
}
