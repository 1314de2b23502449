import type { PolyhedronFaces } from '../../data/cells.ts';
import { pickLists, splitFaceStreams } from '../join-lists.ts';
import type { XmlElement } from './parse-xml.ts';
import { readIds, readLists } from './read-lists.ts';
import type { VtkFile } from './vtk-file.ts';

/** The layout from VTK 9.4 on: one list of faces, and for each cell a list of indices into it. */
export async function readSharedFaces(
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
export async function readFaceStreams(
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
