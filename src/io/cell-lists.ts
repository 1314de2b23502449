import type { InputFile } from './input-file.ts';

/** Item `i` is `connectivity[offsets[i]]` up to `connectivity[offsets[i + 1]]`. */
export interface IdLists {
  readonly offsets: Int32Array;
  readonly connectivity: Int32Array;
}

/** Never part of a result, whose buffers may be transferred to another thread. */
export const NO_LISTS: IdLists = { offsets: new Int32Array(1), connectivity: new Int32Array(0) };

/** Refuses offsets that do not rise from 0 to the number of ids. */
export function checkLists(
  file: InputFile,
  lists: IdLists,
  label: string,
  position?: number,
): IdLists {
  const { offsets, connectivity } = lists;
  const spans = offsets[0] === 0 && offsets[offsets.length - 1] === connectivity.length;
  if (spans && rises(offsets)) return lists;
  return file.fail(
    `expected the offsets of ${label} to rise from 0 to ${connectivity.length}`,
    position,
  );
}

function rises(offsets: Int32Array): boolean {
  for (let i = 1, last = offsets[0]; i < offsets.length; last = offsets[i++]) {
    if (offsets[i] < last) return false;
  }
  return true;
}
