import { type Attributes, ROLES, type Role } from './attributes.ts';
import type { Bounds } from './bounds.ts';
import { type Component, DataArray, type DataArrayInit, type Range } from './data-array.ts';
import { type DataObject, FieldObject, MultiBlock } from './data-object.ts';
import { type Dataset, isDataset } from './dataset.ts';
import type { DatasetInit } from './dataset-base.ts';
import {
  ImageGrid,
  type ImageGridInit,
  RectilinearGrid,
  type RectilinearGridInit,
  StructuredGrid,
  type StructuredGridInit,
} from './grids.ts';
import { type MeshInit, PolyData, UnstructuredGrid } from './meshes.ts';

type Geometry =
  | ({ kind: 'image' } & ImageGridInit)
  | ({ kind: 'rectilinear' } & RectilinearGridInit)
  | ({ kind: 'structured' } & StructuredGridInit)
  | ({ kind: 'polygonal' | 'unstructured' } & MeshInit);

interface PackedArray extends DataArrayInit {
  roles: Role[];
  ranges: [Component, Range][];
}

const ATTRIBUTES = ['pointData', 'cellData', 'fieldData'] as const;

interface PackedDataset extends Omit<DatasetInit, (typeof ATTRIBUTES)[number]> {
  geometry: Geometry;
  attributes: PackedArray[][];
  bounds: Bounds | undefined;
}

interface PackedContainer {
  name: string | undefined;
  fieldData: PackedArray[];
  /** None for a field object. */
  blocks: { name: string | undefined; data: Packed | undefined }[] | undefined;
}

/** A data object as plain objects and typed arrays, which survive a structured clone. */
export type Packed = PackedDataset | PackedContainer;

/** Copies no values. */
export function pack(object: DataObject): Packed {
  if (isDataset(object)) return packDataset(object);
  const blocks = object.kind === 'multiblock' ? object.blocks : undefined;
  return {
    name: object.name,
    fieldData: packAttributes(object.fieldData),
    blocks: blocks?.map(({ name, data }) => ({ name, data: data && pack(data) })),
  };
}

export function unpack(packed: Packed): DataObject {
  if ('geometry' in packed) return unpackDataset(packed);
  const blocks = packed.blocks?.map(({ name, data }) => ({ name, data: data && unpack(data) }));
  const { name } = packed;
  const object = blocks ? new MultiBlock({ name, blocks }) : new FieldObject({ name });
  unpackAttributes(object.fieldData, packed.fieldData);
  return object;
}

function packDataset(dataset: Dataset): PackedDataset {
  return {
    geometry: geometryOf(dataset),
    attributes: ATTRIBUTES.map((key) => packAttributes(dataset[key])),
    name: dataset.name,
    sourceCellIds: dataset.sourceCellIds,
    wholeCellIds: dataset.wholeCellIds,
    bounds: dataset.knownBounds,
  };
}

function unpackDataset(packed: PackedDataset): Dataset {
  const { geometry, name, sourceCellIds, wholeCellIds } = packed;
  const dataset = createDataset({ ...geometry, name, sourceCellIds, wholeCellIds });
  dataset.knownBounds = packed.bounds;
  for (const [index, key] of ATTRIBUTES.entries()) {
    unpackAttributes(dataset[key], packed.attributes[index]);
  }
  return dataset;
}

function unpackAttributes(attributes: Attributes, arrays: PackedArray[]): void {
  for (const { roles, ranges, ...init } of arrays) {
    attributes.add(new DataArray(init)).knownRanges = new Map(ranges);
    for (const role of roles) attributes.setRole(role, init.name);
  }
}

function packAttributes(attributes: Attributes): PackedArray[] {
  return [...attributes].map((array) => ({
    name: array.name,
    values: array.values,
    components: array.components,
    componentNames: array.componentNames,
    type: array.type,
    roles: ROLES.filter((role) => attributes.getRole(role) === array),
    ranges: [...array.knownRanges],
  }));
}

/** Another dataset over the same values, whose arrays can be added to or removed freely. */
export function withChanges(
  dataset: Dataset,
  changes: Pick<DatasetInit, 'sourceCellIds'>,
): Dataset {
  return unpackDataset({ ...packDataset(dataset), ...changes });
}

export function geometryOf(dataset: Dataset): Geometry {
  switch (dataset.kind) {
    case 'image': {
      const { kind, extent, origin, spacing, direction } = dataset;
      return { kind, extent, origin, spacing, direction };
    }
    case 'rectilinear': {
      const { kind, extent, x, y, z } = dataset;
      return { kind, extent, x, y, z };
    }
    case 'structured':
      return { kind: dataset.kind, extent: dataset.extent, points: dataset.points };
    default:
      return { kind: dataset.kind, points: dataset.points, cells: dataset.cells, trusted: true };
  }
}

function createDataset(geometry: Geometry): Dataset {
  switch (geometry.kind) {
    case 'image':
      return new ImageGrid(geometry);
    case 'rectilinear':
      return new RectilinearGrid(geometry);
    case 'structured':
      return new StructuredGrid(geometry);
    case 'polygonal':
      return new PolyData(geometry);
    case 'unstructured':
      return new UnstructuredGrid(geometry);
  }
}
