import type { Allocate } from '../data/array-types.ts';
import { CellType, simplestCellType } from '../data/cell-type.ts';
import type { Cells, PolyhedronFaces } from '../data/cells.ts';
import type { IdLists } from './cell-lists.ts';
import type { InputFile } from './input-file.ts';

/** Joins runs of offsets that each start at zero into one. */
export function joinOffsets(parts: readonly Int32Array[], allocate: Allocate): Int32Array {
  const joined = allocate(
    Int32Array,
    parts.reduce((sum, part) => sum + part.length - 1, 1),
  );
  let at = 0;
  for (const part of parts) {
    const base = joined[at];
    for (let i = 1; i < part.length; i++) joined[++at] = base + part[i];
  }
  return joined;
}

/** @param shifts What to add to the ids of each part. Default: nothing. */
export function joinLists(
  parts: readonly IdLists[],
  allocate: Allocate,
  shifts?: readonly number[],
): IdLists {
  const filled = parts.filter(({ offsets }) => offsets.length > 1);
  if (filled.length === 1 && !shifts) return filled[0];
  const connectivity = allocate(
    Int32Array,
    parts.reduce((sum, part) => sum + part.connectivity.length, 0),
  );
  let at = 0;
  for (const [index, { connectivity: ids }] of parts.entries()) {
    const shift = shifts?.[index] ?? 0;
    for (let i = 0; i < ids.length; i++) connectivity[at++] = ids[i] + shift;
  }
  return {
    offsets: joinOffsets(
      parts.map(({ offsets }) => offsets),
      allocate,
    ),
    connectivity,
  };
}

/** The lists at these indices, in that order. */
export function pickLists(
  { offsets, connectivity }: IdLists,
  picks: Int32Array,
  allocate: Allocate,
): IdLists {
  const picked = allocate(Int32Array, picks.length + 1);
  for (let i = 0; i < picks.length; i++) {
    picked[i + 1] = picked[i] + offsets[picks[i] + 1] - offsets[picks[i]];
  }
  const ids = allocate(Int32Array, picked[picks.length]);
  for (let i = 0, at = 0; i < picks.length; i++) {
    for (let j = offsets[picks[i]]; j < offsets[picks[i] + 1]; j++) ids[at++] = connectivity[j];
  }
  return { offsets: picked, connectivity: ids };
}

const STRIPS = 3;

/** @param lists The vertices, lines, polygons and strips. */
export function polyCells(lists: readonly IdLists[], allocate: Allocate): Cells {
  const { offsets, connectivity } = joinLists(lists, allocate);
  const types = allocate(Uint8Array, offsets.length - 1);
  let cell = 0;
  for (const [list, part] of lists.entries()) {
    for (let i = 1; i < part.offsets.length; i++, cell++) {
      const size = offsets[cell + 1] - offsets[cell];
      types[cell] =
        list === STRIPS ? CellType.TriangleStrip : simplestCellType(list as 0 | 1 | 2, size);
    }
  }
  return { types, offsets, connectivity };
}

/**
 * Splits the face streams of polyhedra: the number of faces, then each face's size and point ids.
 * @param rangeOf Where the stream of a cell that is a polyhedron starts and ends.
 */
export function splitFaceStreams(
  file: InputFile,
  types: Uint8Array,
  stream: Int32Array,
  rangeOf: (cell: number) => readonly [start: number, end: number],
): PolyhedronFaces {
  const cellOffsets = file.allocate(Int32Array, types.length + 1);
  const offsets = new Int32Array(stream.length + 1);
  const connectivity = new Int32Array(stream.length);
  let faces = 0;
  let ids = 0;
  for (let cell = 0, reached = 0; cell < types.length; cellOffsets[++cell] = faces) {
    if (types[cell] !== CellType.Polyhedron) continue;
    const [start, end] = rangeOf(cell);
    let valid = start >= reached && start < end && end <= stream.length && stream[start] >= 0;
    reached = start + 1;
    for (let face = 0; valid && face < stream[start]; face++) {
      const size = stream[reached++];
      valid = size >= 0 && reached + size <= end;
      for (let i = 0; valid && i < size; i++) connectivity[ids++] = stream[reached++];
      offsets[++faces] = ids;
    }
    if (!valid) file.fail(`the faces of the polyhedron that is cell ${cell} do not fit their list`);
  }
  const kept = (values: Int32Array, length: number): Int32Array => {
    const copy = file.allocate(Int32Array, length);
    copy.set(values.subarray(0, length));
    return copy;
  };
  return { cellOffsets, offsets: kept(offsets, faces + 1), connectivity: kept(connectivity, ids) };
}
