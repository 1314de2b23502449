import { CellType } from '../../data/cell-type.ts';
import type { Cells, PolyhedronFaces } from '../../data/cells.ts';
import {
  checkLists,
  type IdLists,
  NO_LISTS,
  pickLists,
  polyCells,
  splitFaceStreams,
} from '../cell-lists.ts';
import { arraysIn, childNamed, countOf, wordOf } from './elements.ts';
import { POLY_LIST_NAMES } from './names.ts';
import type { XmlElement } from './parse-xml.ts';
import { readNumbers } from './read-array.ts';
import type { VtkFile } from './vtk-file.ts';

function findArray(parent: XmlElement, name: string): XmlElement | undefined {
  return arraysIn(parent).find((array) => wordOf(array, 'Name')?.toLowerCase() === name);
}

function requireArray({ file }: VtkFile, parent: XmlElement, name: string): XmlElement {
  return (
    findArray(parent, name) ??
    file.fail(`expected an array "${name}" in ${parent.name}`, parent.position)
  );
}

export function requireChild({ file }: VtkFile, piece: XmlElement, name: string): XmlElement {
  return (
    childNamed(piece, name) ?? file.fail(`expected a ${name} element in the piece`, piece.position)
  );
}

async function readIds(
  vtk: VtkFile,
  parent: XmlElement,
  name: string,
  count?: number,
): Promise<Int32Array> {
  return (await readNumbers(vtk, requireArray(vtk, parent, name), 'ids', count)) as Int32Array;
}

/** Files give where each list ends, without the leading zero. */
async function readLists(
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

const CELL_ARRAYS = ['offsets', 'connectivity'];

export async function readPolyCells(vtk: VtkFile, piece: XmlElement): Promise<Cells> {
  const lists: IdLists[] = [];
  for (const name of POLY_LIST_NAMES) {
    const count = countOf(vtk.file, piece, `NumberOf${name}`);
    lists.push(
      count ? await readLists(vtk, requireChild(vtk, piece, name), CELL_ARRAYS, count) : NO_LISTS,
    );
  }
  return polyCells(lists, vtk.file.allocate);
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
  const readFaces = findArray(parent, 'face_connectivity') ? readSharedFaces : readFaceStreams;
  return { types, ...lists, faces: await readFaces(vtk, parent, types) };
}

/** The layout from VTK 9.4 on: one list of faces, and for each cell a list of indices into it. */
async function readSharedFaces(
  vtk: VtkFile,
  parent: XmlElement,
  types: Uint8Array,
): Promise<PolyhedronFaces> {
  const faces = await readLists(vtk, parent, ['face_offsets', 'face_connectivity']);
  const owned = await readLists(
    vtk,
    parent,
    ['polyhedron_offsets', 'polyhedron_to_faces'],
    types.length,
  );
  const count = faces.offsets.length - 1;
  const stray = owned.connectivity.find((face) => face < 0 || face >= count);
  if (stray !== undefined) {
    vtk.file.fail(
      `"polyhedron_to_faces" refers to face ${stray}, but there are only ${count}`,
      parent.position,
    );
  }
  return { cellOffsets: owned.offsets, ...pickLists(faces, owned.connectivity, vtk.file.allocate) };
}

/** The older layout: a stream of faces, and where each cell's part ends, or -1 for other cells. */
async function readFaceStreams(
  vtk: VtkFile,
  parent: XmlElement,
  types: Uint8Array,
): Promise<PolyhedronFaces> {
  const ends = await readIds(vtk, parent, 'faceoffsets', types.length);
  const stream = await readIds(vtk, parent, 'faces');
  let reached = 0;
  return splitFaceStreams(vtk.file, types, stream, (cell) => {
    const start = reached;
    reached = ends[cell];
    return [start, reached];
  });
}
