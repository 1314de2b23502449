import type { Dataset } from '../../data/dataset.ts';
import type { InputFile } from '../input-file.ts';
import { childrenNamed, refuseAttribute, wordOf } from './elements.ts';
import { KIND_NAMES, keyNamed } from './names.ts';
import { requireChild } from './read-cells.ts';
import { readFieldData, readPiece } from './read-piece.ts';
import { openVtkFile } from './vtk-file.ts';

export async function readXml(file: InputFile): Promise<Dataset> {
  const vtk = await openVtkFile(file);
  const kind =
    keyNamed(KIND_NAMES, wordOf(vtk.root, 'type')) ??
    refuseAttribute(file, vtk.root, 'type', 'a kind of dataset');
  const element = requireChild(vtk, vtk.root, KIND_NAMES[kind]);
  const pieces = childrenNamed(element, 'Piece');
  if (pieces.length !== 1)
    file.fail(`expected one piece, but found ${pieces.length}`, element.position, 'unsupported');
  const dataset = await readPiece({ ...vtk, kind, element }, pieces[0]);
  await readFieldData(vtk, element, dataset.fieldData);
  return dataset;
}
