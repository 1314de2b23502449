import { allocateLocal, STORAGE } from '../../data/array-types.ts';
import { type DataObject, FieldObject, MultiBlock } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { ImageGrid, RectilinearGrid, StructuredGrid } from '../../data/grids.ts';
import { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import type { FileInformation } from '../information.ts';
import type { InputFile } from '../input-file.ts';

export function emptyDataset(kind: Dataset['kind']): Dataset {
  const nothing = { points: [], dimensions: [0, 0, 0] } as const;
  if (kind === 'image') return new ImageGrid(nothing);
  if (kind === 'rectilinear') return new RectilinearGrid({ x: [], y: [], z: [] });
  if (kind === 'structured') return new StructuredGrid(nothing);
  return kind === 'polygonal' ? new PolyData(nothing) : new UnstructuredGrid(nothing);
}

/** What a share without pieces gets: no points or cells, but every array, so that filters find them. */
export function emptyLike(
  file: InputFile,
  { kind, arrays }: Pick<FileInformation, 'kind' | 'arrays'>,
): DataObject {
  if (kind === 'multiblock') return new MultiBlock();
  if (kind === 'field') return new FieldObject();
  const dataset = emptyDataset(kind);
  for (const { association, name, type, components } of arrays) {
    if (association === 'field' || !file.wants(name)) continue;
    const values = type === 'string' ? [] : allocateLocal(STORAGE[type], 0);
    dataset[`${association}Data`].add({ name, type, components, values });
  }
  return dataset;
}
