import { isTypedArray } from './array-types.ts';
import type { Attributes } from './attributes.ts';
import type { ArrayValues } from './data-array.ts';
import type { DataObject } from './data-object.ts';
import type { Dataset } from './dataset.ts';

const BYTES_PER_CHARACTER = 2;

/**
 * The bytes that these objects keep alive together. A buffer counts whole, and once, however many
 * arrays or objects share it.
 */
export function memorySize(...objects: DataObject[]): number {
  const sizes = new Map<object, number>();
  for (const values of objects.flatMap(storageIn)) {
    if (isTypedArray(values)) sizes.set(values.buffer, values.buffer.byteLength);
    else if (values) {
      const characters = values.reduce((sum, text) => sum + text.length, 0);
      sizes.set(values, BYTES_PER_CHARACTER * characters);
    }
  }
  return [...sizes.values()].reduce((sum, size) => sum + size, 0);
}

type Storage = (ArrayValues | undefined)[];

function storageIn(data: DataObject): Storage {
  const fields = valuesIn(data.fieldData);
  if (data.kind === 'field') return fields;
  if (data.kind === 'multiblock') {
    return [
      ...fields,
      ...data.blocks.flatMap((block) => (block.data ? storageIn(block.data) : [])),
    ];
  }
  return [
    ...fields,
    ...valuesIn(data.pointData),
    ...valuesIn(data.cellData),
    ...geometryIn(data),
    data.sourceCellIds,
    data.wholeCellIds,
    data.knownLinks?.offsets,
    data.knownLinks?.cells,
  ];
}

function valuesIn(attributes: Attributes): Storage {
  return Array.from(attributes, ({ values }) => values);
}

function geometryIn(dataset: Dataset): Storage {
  if (dataset.kind === 'image') return [dataset.knownPoints];
  if (dataset.kind === 'rectilinear') return [dataset.knownPoints, dataset.x, dataset.y, dataset.z];
  if (dataset.kind === 'structured') return [dataset.points];
  const { types, offsets, connectivity, faces } = dataset.cells;
  return [dataset.points, types, offsets, connectivity, ...Object.values(faces ?? {})];
}
