import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { type IdLists, NO_LISTS } from '../cell-lists.ts';
import { childNamed, countOf } from './elements.ts';
import { POLY_LIST_NAMES } from './names.ts';
import type { XmlElement } from './parse-xml.ts';
import { readNumbers } from './read-array.ts';
import { findArray, readLists, requireArray } from './read-lists.ts';
import type { VtkFile } from './vtk-file.ts';

export function requireChild({ file }: VtkFile, piece: XmlElement, name: string): XmlElement {
  return (
    childNamed(piece, name) ?? file.fail(`expected a ${name} element in the piece`, piece.position)
  );
}

const CELL_ARRAYS = ['offsets', 'connectivity'];

export async function readPolyCells(vtk: VtkFile, piece: XmlElement): Promise<Cells> {
  const lists: IdLists[] = [];
  for (const name of POLY_LIST_NAMES) {
    const count = countOf(vtk.file, piece, `NumberOf${name}`);
    lists.push(
      count ? await readLists(vtk, requireChild(vtk, piece, name), CELL_ARRAYS, count) : NO_LISTS,
    );
  }
  return (await import('../join-lists.ts')).polyCells(lists, vtk.file.allocate);
}

export async function readCells(
  vtk: VtkFile,
  piece: XmlElement,
  count: number,
): Promise<Cells | undefined> {
  if (count === 0) return undefined;
  const parent = requireChild(vtk, piece, 'Cells');
  const lists = await readLists(vtk, parent, CELL_ARRAYS, count);
  const types = (await readNumbers(
    vtk,
    requireArray(vtk, parent, 'types'),
    'cellTypes',
    count,
  )) as Uint8Array;
  if (!types.includes(CellType.Polyhedron)) return { types, ...lists };
  const { readFaceStreams, readSharedFaces } = await import('./read-faces.ts');
  const readFaces = findArray(parent, 'face_connectivity') ? readSharedFaces : readFaceStreams;
  return { types, ...lists, faces: await readFaces(vtk, parent, types) };
}
