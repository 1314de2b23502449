/** What VTK's XML formats call the things of the data model. */
import type { ValueType } from '../../data/array-types.ts';
import type { Role } from '../../data/attributes.ts';
import type { Dataset } from '../../data/dataset.ts';

export const TYPE_NAMES: Readonly<Record<ValueType, string>> = {
  bit: 'Bit',
  int8: 'Int8',
  uint8: 'UInt8',
  int16: 'Int16',
  uint16: 'UInt16',
  int32: 'Int32',
  uint32: 'UInt32',
  int64: 'Int64',
  uint64: 'UInt64',
  float32: 'Float32',
  float64: 'Float64',
  string: 'String',
};

export const KIND_NAMES: Readonly<Record<Dataset['kind'], string>> = {
  image: 'ImageData',
  rectilinear: 'RectilinearGrid',
  structured: 'StructuredGrid',
  polygonal: 'PolyData',
  unstructured: 'UnstructuredGrid',
};

export const ROLE_NAMES: Readonly<Record<Role, string>> = {
  scalars: 'Scalars',
  vectors: 'Vectors',
  normals: 'Normals',
  tensors: 'Tensors',
  textureCoords: 'TCoords',
};

/** The lists of cells in polygonal data, in the order that cell data follows. */
export const POLY_LIST_NAMES = ['Verts', 'Lines', 'Polys', 'Strips'] as const;

/** The key whose name this is, in any letter case. */
export function keyNamed<Key extends string>(
  names: Readonly<Record<Key, string>>,
  name: string | undefined,
): Key | undefined {
  const wanted = name?.toLowerCase();
  return (Object.keys(names) as Key[]).find((key) => names[key].toLowerCase() === wanted);
}
