import type { Association } from '../../data/attributes.ts';
import { type Bounds, EMPTY_BOUNDS, unionOfBounds } from '../../data/bounds.ts';
import type { Extent } from '../../data/lattice.ts';
import { type ArrayInformation, type FileInformation, informationOf } from '../information.ts';
import type { InputFile } from '../input-file.ts';
import { unionOfExtents } from '../pieces/extents.ts';
import { arraysIn, childNamed, childrenNamed, countOf } from './elements.ts';
import { POLY_LIST_NAMES } from './names.ts';
import type { XmlElement } from './parse-xml.ts';
import { headerOf } from './read-array.ts';
import { type DatasetElement, extentOfPiece, readGeometry } from './read-piece.ts';

/** The arrays that a piece holds, or that a parallel index declares. */
export function arraysOf(file: InputFile, parent: XmlElement | undefined): ArrayInformation[] {
  const groups: [Association, string][] = [
    ['point', 'PointData'],
    ['cell', 'CellData'],
    ['field', 'FieldData'],
  ];
  return groups.flatMap(([association, name]) =>
    arraysIn(childrenNamed(parent, name, `P${name}`)[0]).map((array) => ({
      ...headerOf(file, array),
      association,
    })),
  );
}

export async function describeDataset(vtk: DatasetElement): Promise<FileInformation> {
  const { file, kind, element } = vtk;
  const pieces = childrenNamed(element, 'Piece');
  const total = (...keys: string[]): number =>
    pieces
      .flatMap((piece) => keys.map((key) => countOf(file, piece, `NumberOf${key}`) ?? 0))
      .reduce((a, b) => a + b, 0);
  const sample = pieces.find((piece) => countOf(file, piece, 'NumberOfPoints') !== 0) ?? pieces[0];
  const points = arraysIn(childNamed(sample, 'Points'))[0];
  let extent: Extent | undefined;
  let bounds: Bounds | undefined;
  if (kind !== 'polygonal' && kind !== 'unstructured')
    extent = unionOfExtents(pieces.map((piece) => extentOfPiece(vtk, piece)));
  if (kind === 'image' || kind === 'rectilinear') {
    bounds = EMPTY_BOUNDS;
    for (const piece of pieces)
      bounds = unionOfBounds(
        bounds,
        file.build(await readGeometry(vtk, piece), piece.position).bounds,
      );
  }
  const information = informationOf({
    kind,
    extent,
    bounds,
    pointCount: total('Points'),
    cellCount: kind === 'polygonal' ? total(...POLY_LIST_NAMES) : total('Cells'),
    pointType: points && headerOf(file, points).type,
    arrays: [...arraysOf(file, sample), ...arraysOf(file, element)],
  });
  return { ...information, timeSteps: vtk.timeSteps, pieceCount: pieces.length };
}
