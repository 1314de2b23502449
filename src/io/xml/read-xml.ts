import type { DataObject } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { Format } from '../format.ts';
import type { FileInformation } from '../information.ts';
import type { Reference } from '../open-file.ts';
import type { Share } from '../pieces/share.ts';
import { childrenNamed, numbersOf } from './elements.ts';
import type { IndexFormat } from './indexes.ts';
import { KIND_NAMES, keyNamed } from './names.ts';
import type { XmlElement } from './parse-xml.ts';
import { type DatasetElement, extentOfPiece, readFieldData, readPiece } from './read-piece.ts';
import { openVtkFile, type VtkFile } from './vtk-file.ts';

function kindOf({ element }: VtkFile): Dataset['kind'] | undefined {
  return keyNamed(KIND_NAMES, element.name);
}

async function indexFormatOf(vtk: VtkFile): Promise<IndexFormat> {
  return (await import('./indexes.ts')).indexFormatOf(vtk);
}

/** One file may hold several time steps, with each array marked for those that it belongs to. */
function atChosenStep(vtk: VtkFile, kind: Dataset['kind']): DatasetElement {
  const { file } = vtk;
  const timeSteps = numbersOf(file, vtk.element, 'TimeValues') ?? [];
  const step = file.reading.chooseStep(timeSteps, file.name);
  const prune = (element: XmlElement): XmlElement => ({
    ...element,
    children: element.children
      .filter((child) => numbersOf(file, child, 'TimeStep')?.includes(step) ?? true)
      .map(prune),
  });
  return {
    ...vtk,
    kind,
    timeSteps,
    element: timeSteps.length > 0 ? prune(vtk.element) : vtk.element,
  };
}

async function describe(vtk: DatasetElement): Promise<FileInformation> {
  return (await import('./describe-dataset.ts')).describeDataset(vtk);
}

async function readDataset(vtk: DatasetElement, share: Share): Promise<DataObject> {
  const { file, kind, element } = vtk;
  const isGrid = kind !== 'polygonal' && kind !== 'unstructured';
  const pieces = childrenNamed(element, 'Piece').map((piece) => ({
    extent: isGrid ? extentOfPiece(vtk, piece) : undefined,
    read: () => readPiece(vtk, piece),
  }));
  const joined =
    pieces.length === 1 && share.pieces === 1
      ? await pieces[0].read()
      : await (await import('../pieces/read-pieces.ts')).readPieces(file, pieces, share);
  const data =
    joined ?? (await import('../pieces/empty-like.ts')).emptyLike(file, await describe(vtk));
  await readFieldData(vtk, element, data.fieldData);
  return data;
}

/** Every format that is a `<VTKFile>`: the five kinds of dataset, and the indexes of other files. */
export const format: Format = {
  hasPieces: true,
  async read(file, share, reader): Promise<DataObject> {
    const vtk = await openVtkFile(file);
    const kind = kindOf(vtk);
    return kind
      ? readDataset(atChosenStep(vtk, kind), share)
      : (await indexFormatOf(vtk)).read(vtk, share, reader);
  },
  async describe(file, reader): Promise<FileInformation> {
    const vtk = await openVtkFile(file);
    const kind = kindOf(vtk);
    return kind
      ? describe(atChosenStep(vtk, kind))
      : (await indexFormatOf(vtk)).describe(vtk, reader);
  },
  async references(file): Promise<Reference[]> {
    const vtk = await openVtkFile(file);
    return kindOf(vtk) ? [] : (await indexFormatOf(vtk)).references(vtk);
  },
};
