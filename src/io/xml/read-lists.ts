import { checkLists, type IdLists } from '../cell-lists.ts';
import { arraysIn, wordOf } from './elements.ts';
import type { XmlElement } from './parse-xml.ts';
import { readNumbers } from './read-array.ts';
import type { VtkFile } from './vtk-file.ts';

export function findArray(parent: XmlElement, name: string): XmlElement | undefined {
  return arraysIn(parent).find((array) => wordOf(array, 'Name')?.toLowerCase() === name);
}

export function requireArray({ file }: VtkFile, parent: XmlElement, name: string): XmlElement {
  return (
    findArray(parent, name) ??
    file.fail(`expected an array "${name}" in ${parent.name}`, parent.position)
  );
}

export async function readIds(
  vtk: VtkFile,
  parent: XmlElement,
  name: string,
  count?: number,
): Promise<Int32Array> {
  return (await readNumbers(vtk, requireArray(vtk, parent, name), 'ids', count)) as Int32Array;
}

/** Files give where each list ends, without the leading zero. */
export async function readLists(
  vtk: VtkFile,
  parent: XmlElement,
  [offsetsName, idsName]: readonly string[],
  count?: number,
): Promise<IdLists> {
  const element = requireArray(vtk, parent, offsetsName);
  const ends = (await readNumbers(vtk, element, 'ends', count)) as Int32Array;
  const offsets = new Int32Array(ends.buffer, ends.byteOffset - 4, ends.length + 1);
  const connectivity = await readIds(vtk, parent, idsName, Math.max(offsets[ends.length], 0));
  return checkLists(vtk.file, { offsets, connectivity }, parent.name, parent.position);
}
