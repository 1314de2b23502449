import { CellwrightError, quote } from '../errors.ts';
import { listNames } from './attributes.ts';
import type { DataArray } from './data-array.ts';
import { DatasetBase } from './dataset-base.ts';
import type { ImageGrid, RectilinearGrid, StructuredGrid } from './grids.ts';
import type { PolyData, UnstructuredGrid } from './meshes.ts';
import type { PointSource } from './point-source.ts';

/** Any of the five kinds of dataset. `kind` tells them apart. */
export type Dataset = ImageGrid | RectilinearGrid | StructuredGrid | PolyData | UnstructuredGrid;

export function isDataset(value: unknown): value is Dataset {
  return value instanceof DatasetBase;
}

export function pointSourceOf(dataset: Dataset): PointSource {
  return dataset.kind === 'image' || dataset.kind === 'rectilinear'
    ? { explicit: undefined, implicit: dataset.implicitPoints }
    : { explicit: dataset.points, implicit: undefined };
}

export interface FoundArray {
  readonly array: DataArray;
  readonly association: 'point' | 'cell';
}

/** Finds an array by name on the points or else on the cells, or only on the one asked for. */
export function findArray(dataset: Dataset, name: string, only?: 'point' | 'cell'): FoundArray {
  const onPoints = only === 'cell' ? undefined : dataset.pointData.get(name);
  if (onPoints) return { array: onPoints, association: 'point' };
  const onCells = only === 'point' ? undefined : dataset.cellData.get(name);
  if (onCells) return { array: onCells, association: 'cell' };
  throw new CellwrightError(
    'unknown-array',
    `No ${only ? `${only} ` : ''}array ${quote(name)} in ${dataset.name ?? 'the dataset'}; ` +
      `its point arrays are ${listNames(dataset.pointData.names)}, ` +
      `and its cell arrays are ${listNames(dataset.cellData.names)}`,
  );
}
