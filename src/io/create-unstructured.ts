import type { FloatArray } from '../data/array-types.ts';
import { cellTypeInfo } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import { UnstructuredGrid } from '../data/meshes.ts';
import type { InputFile } from './input-file.ts';
import { arePlainlyValid } from './verify-cells.ts';

/**
 * Makes a grid of a file's cells. Some programs give a quadratic cell a linear type; as in VTK,
 * only its corners then count.
 */
export function createUnstructured(
  file: InputFile,
  points: FloatArray,
  cells: Cells | undefined,
): UnstructuredGrid {
  const trusted = cells && arePlainlyValid(file.reading.executor, cells, points.length / 3);
  try {
    return new UnstructuredGrid({ points, cells, trusted });
  } catch (thrown) {
    const trimmed = cells && withoutSurplusPoints(file, cells);
    if (!trimmed) throw thrown;
    return new UnstructuredGrid({ points, cells: trimmed });
  }
}

function withoutSurplusPoints(file: InputFile, cells: Cells): Cells | undefined {
  const { types, offsets: starts } = cells;
  const sizeOf = (cell: number): number => starts[cell + 1] - starts[cell];
  const neededBy = (cell: number): number => cellTypeInfo(types[cell])?.pointCount ?? Infinity;
  const first = types.findIndex((_, cell) => sizeOf(cell) > neededBy(cell));
  if (first < 0) return undefined;
  file.warn(
    `cell ${first} is a ${cellTypeInfo(types[first])?.name} with ${sizeOf(first)} points; ` +
      'such cells keep only the points that their type has',
  );
  const offsets = file.allocate(Int32Array, starts.length);
  for (let cell = 0; cell < types.length; cell++) {
    offsets[cell + 1] = offsets[cell] + Math.min(sizeOf(cell), neededBy(cell));
  }
  const connectivity = file.allocate(Int32Array, offsets[types.length]);
  for (let cell = 0; cell < types.length; cell++) {
    for (let at = offsets[cell], from = starts[cell]; at < offsets[cell + 1]; at++) {
      connectivity[at] = cells.connectivity[from++];
    }
  }
  return { ...cells, offsets, connectivity };
}
