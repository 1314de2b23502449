import { copyArray, isTypedArray, type TypedArray } from './array-types.ts';
import { Attributes } from './attributes.ts';
import type { Cells } from './cells.ts';
import { type DataObject, FieldObject, MultiBlock } from './data-object.ts';
import type { Dataset } from './dataset.ts';
import type { DatasetInit } from './dataset-base.ts';
import { ImageGrid, RectilinearGrid, StructuredGrid } from './grids.ts';
import { PolyData, UnstructuredGrid } from './meshes.ts';

type Copy = <T extends TypedArray>(values: T) => T;

const share: Copy = (values) => values;

/** A new object over the same memory. Arrays may be added to one, or removed, but not the other. */
export function shallowCopy<T extends DataObject>(data: T): T {
  return copyObject(data, share) as T;
}

/** A new object that shares no memory with the original. */
export function deepCopy<T extends DataObject>(data: T): T {
  const copies = new Map<TypedArray, TypedArray>();
  const copyOnce: Copy = (values) => {
    if (!copies.has(values)) copies.set(values, copyArray(values));
    return copies.get(values) as typeof values;
  };
  return copyObject(data, copyOnce) as T;
}

/** A dataset on the same points and cells, with some of the rest replaced. */
export function withSameGeometry(dataset: Dataset, changes: DatasetInit): Dataset {
  const result = rebuild(dataset, changes, share);
  result.knownBounds = dataset.knownBounds;
  return result;
}

function copyObject(data: DataObject, copy: Copy): DataObject {
  const { name } = data;
  const fieldData = copyAttributes(data.fieldData, copy);
  if (data.kind === 'field') return new FieldObject({ name, fieldData });
  if (data.kind === 'multiblock') {
    const blocks = data.blocks.map((b) => ({ ...b, data: b.data && copyObject(b.data, copy) }));
    return new MultiBlock({ name, fieldData, blocks });
  }
  const contents = {
    fieldData,
    pointData: copyAttributes(data.pointData, copy),
    cellData: copyAttributes(data.cellData, copy),
    sourceCellIds: data.sourceCellIds && copy(data.sourceCellIds),
    wholeCellIds: data.wholeCellIds && copy(data.wholeCellIds),
  };
  return rebuild(data, contents, copy);
}

function rebuild(dataset: Dataset, changes: DatasetInit, copy: Copy): Dataset {
  switch (dataset.kind) {
    case 'image':
      return new ImageGrid({ ...dataset, ...changes });
    case 'rectilinear': {
      const [x, y, z] = [dataset.x, dataset.y, dataset.z].map(copy);
      return new RectilinearGrid({ ...dataset, ...changes, x, y, z });
    }
    case 'structured':
      return new StructuredGrid({ ...dataset, ...changes, points: copy(dataset.points) });
    default: {
      const geometry = { points: copy(dataset.points), cells: copyCells(dataset.cells, copy) };
      const init = { ...dataset, ...changes, ...geometry, trusted: true };
      return dataset.kind === 'polygonal' ? new PolyData(init) : new UnstructuredGrid(init);
    }
  }
}

function copyCells({ types, offsets, connectivity, faces }: Cells, copy: Copy): Cells {
  return {
    types: copy(types),
    offsets: copy(offsets),
    connectivity: copy(connectivity),
    faces: faces && {
      cellOffsets: copy(faces.cellOffsets),
      offsets: copy(faces.offsets),
      connectivity: copy(faces.connectivity),
    },
  };
}

function copyAttributes(attributes: Attributes, copy: Copy): Attributes {
  if (copy === share) return attributes;
  const copied = new Attributes(attributes.association);
  for (const array of attributes) {
    const { values } = array;
    copied.add(array.withValues(isTypedArray(values) ? copy(values) : [...values]));
  }
  copied.copyRoles(attributes);
  return copied;
}
