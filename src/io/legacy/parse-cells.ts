import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { checkLists, type IdLists, NO_LISTS } from '../cell-lists.ts';
import type { InputFile } from '../input-file.ts';
import { splitFaceStreams } from '../join-lists.ts';
import type { LegacyInput } from './legacy-input.ts';

export interface CellList {
  readonly count: number;
  readonly idCount: number;
  /** None if the list was skipped. */
  readonly lists: IdLists | undefined;
}

/** Parses what follows CELLS, POLYGONS or the like, in the layout of version 5 or the older one. */
export async function parseCellList(input: LegacyInput, keyword: string): Promise<CellList> {
  const { file, wordStart, outlineOnly: skip } = input;
  const first = input.count(`cells in ${keyword}`);
  const size = input.count(`values in ${keyword}`);
  const readIds = async (
    label: string,
    count: number,
    typed: boolean,
  ): Promise<Int32Array | undefined> => {
    const type = typed ? input.type(label) : 'int32';
    const ids = await input.values({ label, type, count, purpose: 'ids', skip });
    input.metadata(1);
    return ids as Int32Array | undefined;
  };
  if (!input.acceptKeyword('OFFSETS')) {
    if (first > size)
      file.fail(`${keyword} cannot hold ${first} cells in ${size} values`, wordStart);
    const stream = await readIds(keyword, size, false);
    const lists = stream && splitCounted(file, stream, first, keyword, wordStart);
    return { count: first, idCount: size - first, lists };
  }
  const offsets = await readIds(`the offsets of ${keyword}`, first, true);
  if (input.keyword() !== 'CONNECTIVITY')
    input.refuse(`CONNECTIVITY after the offsets of ${keyword}`);
  const connectivity = await readIds(`the connectivity of ${keyword}`, size, true);
  if (first === 0) return { count: 0, idCount: 0, lists: NO_LISTS };
  const lists =
    offsets && connectivity && checkLists(file, { offsets, connectivity }, keyword, wordStart);
  return { count: first - 1, idCount: size, lists };
}

/** Splits a stream in which each cell is its size followed by its point ids. */
function splitCounted(
  file: InputFile,
  stream: Int32Array,
  count: number,
  keyword: string,
  position: number,
): IdLists {
  const offsets = file.allocate(Int32Array, count + 1);
  const connectivity = file.allocate(Int32Array, stream.length - count);
  let ids = 0;
  for (let cell = 0, at = 0; cell < count; offsets[++cell] = ids) {
    const size = stream[at++];
    if (size < 0 || ids + size > connectivity.length) {
      file.fail(
        `cell ${cell} of ${keyword} has ${size} points, which do not fit the ${stream.length} values of the list`,
        position,
      );
    }
    for (const end = at + size; at < end; at++) connectivity[ids++] = stream[at];
  }
  if (ids < connectivity.length)
    file.warn(`${keyword} has values after its last cell, which are ignored`, position);
  return { offsets, connectivity: connectivity.subarray(0, ids) };
}

/** In this format a polyhedron lists its faces where other cells list their points. */
export function unstructuredCells(
  file: InputFile,
  lists: IdLists,
  types: Uint8Array,
): Cells | undefined {
  const count = lists.offsets.length - 1;
  if (types.length !== count) file.fail(`there are ${count} CELLS, but ${types.length} CELL_TYPES`);
  if (count === 0) return undefined;
  if (!types.includes(CellType.Polyhedron)) return { types, ...lists };
  const { offsets: starts, connectivity: stream } = lists;
  const faces = splitFaceStreams(file, types, stream, (cell) => [starts[cell], starts[cell + 1]]);
  const offsets = file.allocate(Int32Array, count + 1);
  const ids = new Int32Array(stream.length);
  for (let cell = 0; cell < count; cell++) {
    let own = stream.subarray(starts[cell], starts[cell + 1]);
    if (types[cell] === CellType.Polyhedron) {
      const [from, to] = [cell, cell + 1].map((end) => faces.offsets[faces.cellOffsets[end]]);
      own = Int32Array.from(new Set(faces.connectivity.subarray(from, to))).sort();
    }
    ids.set(own, offsets[cell]);
    offsets[cell + 1] = offsets[cell] + own.length;
  }
  const connectivity = file.allocate(Int32Array, offsets[count]);
  connectivity.set(ids.subarray(0, offsets[count]));
  return { types, offsets, connectivity, faces };
}
