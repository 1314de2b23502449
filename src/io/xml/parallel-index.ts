import type { DataObject } from '../../data/data-object.ts';
import { type Dataset, isDataset } from '../../data/dataset.ts';
import { ImageGrid } from '../../data/grids.ts';
import { dimensionsOfExtent, type Extent } from '../../data/lattice.ts';
import { quote } from '../../errors.ts';
import type { Reader } from '../format.ts';
import { type FileInformation, informationOf } from '../information.ts';
import { follow, type Reference } from '../open-file.ts';
import { emptyLike } from '../pieces/empty-like.ts';
import { unionOfExtents } from '../pieces/extents.ts';
import { readPieces } from '../pieces/read-pieces.ts';
import { type Share, WHOLE } from '../pieces/share.ts';
import type { Span } from '../reading.ts';
import { arraysOf } from './describe-dataset.ts';
import { childNamed, childrenNamed, extentOf, referenceOf } from './elements.ts';
import { assignRoles, createImage, readFieldData } from './read-piece.ts';
import type { VtkFile } from './vtk-file.ts';

interface PieceSource {
  readonly reference: Reference;
  readonly extent: Extent | undefined;
}

/** A process that had nothing to write leaves a piece without a source. */
export function sourcesOf({ file, element }: VtkFile): PieceSource[] {
  return childrenNamed(element, 'Piece').flatMap((piece) => {
    const reference = referenceOf(piece, 'Source');
    return reference ? [{ reference, extent: extentOf(file, piece, 'Extent') }] : [];
  });
}

export async function readParallel(
  vtk: VtkFile,
  kind: Dataset['kind'],
  share: Share,
  reader: Reader,
): Promise<DataObject> {
  const { file, element } = vtk;
  const pieces = sourcesOf(vtk).map(({ reference, extent }) => ({
    extent,
    async read(span: Span): Promise<Dataset> {
      const data = await follow(file, reference, span, (child) => reader.read(child, WHOLE));
      const refuse = (flaw: string): never =>
        file.fail(`the piece ${quote(reference.path)} ${flaw}`, reference.position);
      if (!isDataset(data) || data.kind !== kind)
        return refuse(`holds ${data.kind} data instead of ${kind}`);
      if (!extent || !('extent' in data) || data.pointCount === 0) return data;
      if (extent.every((index, i) => (i % 2 ? index <= data.extent[i] : index >= data.extent[i])))
        return data;
      if (String(dimensionsOfExtent(extent)) !== String(data.dimensions)) {
        refuse(`has the extent ${data.extent.join(' ')} instead of ${extent.join(' ')}`);
      }
      file.warn('pieces count their extents differently from the index, whose extents are used');
      return (await import('../pieces/move-grid.ts')).moveGrid(data, extent);
    },
  }));
  let data = await readPieces(file, pieces, share);
  if (!data) return emptyLike(file, await describeParallel(vtk, kind, reader));
  // As in VTK, the index places an image, whatever its pieces say.
  if (data.kind === 'image') {
    const { origin, spacing, direction } = createImage(file, element, data.extent, data);
    data = new ImageGrid({ ...data, origin, spacing, direction });
  }
  assignRoles(childNamed(element, 'PPointData'), data.pointData);
  assignRoles(childNamed(element, 'PCellData'), data.cellData);
  await readFieldData(vtk, element, data.fieldData);
  return data;
}

export async function describeParallel(
  vtk: VtkFile,
  kind: Dataset['kind'],
  reader: Reader,
): Promise<FileInformation> {
  const { file, element } = vtk;
  const sources = sourcesOf(vtk);
  const pieceCount = sources.length;
  const first =
    sources[0] && (await follow(file, sources[0].reference, file.span, reader.describe));
  const arrays = first?.pointCount ? first.arrays : arraysOf(file, element);
  if (kind === 'polygonal' || kind === 'unstructured') {
    const estimatedBytes = pieceCount * (first?.estimatedBytes ?? 0);
    const { pointCount, cellCount } = pieceCount === 1 ? first : ({} as Partial<FileInformation>);
    return { kind, pointCount, cellCount, arrays, timeSteps: [], pieceCount, estimatedBytes };
  }
  const declared = sources.flatMap(({ extent }) => (extent ? [extent] : []));
  const extent =
    (declared.length < pieceCount && extentOf(file, element, 'WholeExtent')) ||
    unionOfExtents(declared);
  const bounds = kind === 'image' ? createImage(file, element, extent).bounds : undefined;
  const pointType = kind === 'structured' ? 'float64' : undefined;
  return { ...informationOf({ kind, extent, bounds, arrays, pointType }), pieceCount };
}
