/** Writes version 4.2, which every program that knows the format reads. */
import {
  allocateLocal,
  bytesOf,
  isTypedArray,
  numericTypeOf,
  type TypedArray,
} from '../../data/array-types.ts';
import { type Attributes, ROLES, type Role } from '../../data/attributes.ts';
import type { Cells } from '../../data/cells.ts';
import type { DataArray } from '../../data/data-array.ts';
import type { FieldObject } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { encodeText } from '../bytes/text.ts';
import type { IdLists } from '../cell-lists.ts';
import { hasHigherOrderHexahedra, swapHexahedronEdges } from '../old-conventions.ts';
import type { Chunks } from '../output/chunks.ts';
import { faceStreams, isTurned } from '../output/explicit-cells.ts';
import { formatEach, formatNumbers, packBits } from '../output/format-numbers.ts';
import { toPolyLists } from '../poly-order.ts';
import { swapBytes } from '../values/store-values.ts';
import type { WriteOptions } from '../write-options.ts';
import { AXIS_NAMES, escapeText, KIND_NAMES, POLY_LIST_NAMES, TYPE_NAMES } from './names.ts';

const SWAPPED_BYTES = 2 ** 20;

export function* writeLegacy(data: Dataset | FieldObject, { encoding }: WriteOptions): Chunks {
  const binary = encoding !== 'ascii';
  yield `# vtk DataFile Version 4.2\nWritten by Cellwright\n${binary ? 'BINARY' : 'ASCII'}\n`;
  // The format has no place for an image's direction, so a turned image lists its points.
  if (data.kind !== 'field')
    yield `DATASET ${KIND_NAMES[isTurned(data) ? 'structured' : data.kind]}\n`;
  if (data.kind === 'field' || data.fieldData.size > 0) yield* field([...data.fieldData], binary);
  if (data.kind === 'field') return;
  let { cellData } = data;
  if ('extent' in data) {
    const { extent, dimensions } = data;
    yield extent[0] || extent[2] || extent[4]
      ? `EXTENT ${extent.join(' ')}\n`
      : `DIMENSIONS ${dimensions.join(' ')}\n`;
  }
  if (data.kind === 'image' && !isTurned(data))
    yield `SPACING ${data.spacing.join(' ')}\nORIGIN ${data.origin.join(' ')}\n`;
  else if (data.kind === 'rectilinear') {
    for (const [axis, values] of [data.x, data.y, data.z].entries())
      yield* coordinates(`${AXIS_NAMES[axis]} ${values.length}`, values, binary);
  } else yield* coordinates(`POINTS ${data.pointCount}`, data.points, binary);
  if (data.kind === 'polygonal') {
    const sorted = toPolyLists(data.cells, cellData, allocateLocal);
    cellData = sorted.cellData;
    for (const [index, lists] of sorted.lists.entries()) {
      if (lists.offsets.length > 1) yield* cellList(POLY_LIST_NAMES[index], lists, binary);
    }
  } else if (data.kind === 'unstructured') {
    yield* cellList('CELLS', legacyLists(data.cells, cellData), binary);
    yield `CELL_TYPES ${data.cellCount}\n`;
    yield* numbers(new Int32Array(data.cells.types), binary);
  }
  yield* section(`CELL_DATA ${data.cellCount}`, cellData, binary);
  yield* section(`POINT_DATA ${data.pointCount}`, data.pointData, binary);
}

function* numbers(values: TypedArray, binary: boolean): Chunks {
  if (!binary) return yield* formatNumbers(values);
  const bytes = bytesOf(values);
  for (let at = 0; at < bytes.length; at += SWAPPED_BYTES) {
    const copy = bytes.slice(at, at + SWAPPED_BYTES);
    swapBytes(copy, values.BYTES_PER_ELEMENT);
    yield copy;
  }
  yield '\n';
}

function* coordinates(heading: string, values: TypedArray, binary: boolean): Chunks {
  yield `${heading} ${TYPE_NAMES[numericTypeOf(values)]}\n`;
  yield* numbers(values, binary);
}

/** Polyhedra list their faces instead of their points, and hexahedra take this version's order. */
function legacyLists(given: Cells, cellData: Attributes): IdLists {
  const cells = hasHigherOrderHexahedra(given)
    ? { ...given, connectivity: given.connectivity.slice() }
    : given;
  swapHexahedronEdges(cells, cellData);
  if (!cells.faces) return cells;
  const { offsets: starts, stream } = faceStreams(cells);
  const offsets = new Int32Array(cells.offsets.length);
  const connectivity = new Int32Array(cells.connectivity.length + stream.length);
  for (let cell = 0; cell < cells.types.length; cell++) {
    const faces = stream.subarray(starts[cell], starts[cell + 1]);
    const ids =
      faces.length > 0
        ? faces
        : cells.connectivity.subarray(cells.offsets[cell], cells.offsets[cell + 1]);
    connectivity.set(ids, offsets[cell]);
    offsets[cell + 1] = offsets[cell] + ids.length;
  }
  return { offsets, connectivity };
}

function* cellList(keyword: string, { offsets, connectivity }: IdLists, binary: boolean): Chunks {
  const count = offsets.length - 1;
  const stream = allocateLocal(Int32Array, count + offsets[count]);
  for (let cell = 0, at = 0; cell < count; cell++) {
    stream[at++] = offsets[cell + 1] - offsets[cell];
    for (let i = offsets[cell]; i < offsets[cell + 1]; i++) stream[at++] = connectivity[i];
  }
  yield `${keyword} ${count} ${stream.length}\n`;
  if (binary) yield* numbers(stream, true);
  else
    yield* formatEach(
      count,
      (cell) =>
        `${stream.subarray(offsets[cell] + cell, offsets[cell + 1] + cell + 1).join(' ')}\n`,
    );
}

function nameOf({ name }: DataArray): string {
  return escapeText(name) || 'unnamed';
}

/** The line that gives an array its role, if the format allows it that role. */
function headingOf(role: Role, array: DataArray): string | undefined {
  const { components, type } = array;
  const [name, typeName] = [nameOf(array), TYPE_NAMES[type]];
  if (type === 'string') return undefined;
  if (role === 'scalars')
    return components <= 4
      ? `SCALARS ${name} ${typeName} ${components}\nLOOKUP_TABLE default`
      : undefined;
  if (role === 'textureCoords')
    return components <= 3 ? `TEXTURE_COORDINATES ${name} ${components} ${typeName}` : undefined;
  if (role === 'tensors' && components === 6) return `TENSORS6 ${name} ${typeName}`;
  return components === (role === 'tensors' ? 9 : 3)
    ? `${role.toUpperCase()} ${name} ${typeName}`
    : undefined;
}

function* section(heading: string, attributes: Attributes, binary: boolean): Chunks {
  if (attributes.size === 0) return;
  yield `${heading}\n`;
  const left = new Set(attributes);
  for (const role of ROLES) {
    const array = attributes.getRole(role);
    const line = array && headingOf(role, array);
    if (line && left.delete(array)) yield* arrayAfter(line, array, binary);
  }
  if (left.size > 0) yield* field([...left], binary);
}

function* field(arrays: readonly DataArray[], binary: boolean): Chunks {
  yield `FIELD FieldData ${arrays.length}\n`;
  for (const array of arrays) {
    yield* arrayAfter(
      `${nameOf(array)} ${array.components} ${array.tupleCount} ${TYPE_NAMES[array.type]}`,
      array,
      binary,
    );
  }
}

function* arrayAfter(
  heading: string,
  { values, type, components, componentNames }: DataArray,
  binary: boolean,
): Chunks {
  yield `${heading}\n`;
  if (isTypedArray(values))
    yield* numbers(type === 'bit' && binary ? packBits(bytesOf(values)) : values, binary);
  else {
    for (const text of values) yield* binary ? binaryString(text) : [`${escapeText(text)}\n`];
    yield '\n';
  }
  if (!componentNames) return;
  const names = Array.from(
    { length: components },
    (_, i) => `${escapeText(componentNames[i] ?? '')}\n`,
  );
  yield `METADATA\nCOMPONENT_NAMES\n${names.join('')}\n`;
}

/** The top two bits say whether the length takes one byte, two or four. */
function binaryString(text: string): Uint8Array[] {
  const bytes = encodeText(text);
  const { length } = bytes;
  if (length < 2 ** 6) return [Uint8Array.of(0xc0 | length, ...bytes)];
  if (length < 2 ** 14) return [Uint8Array.of(0x80 | (length >> 8), length), bytes];
  return [Uint8Array.of(0x40 | (length >> 24), length >> 16, length >> 8, length), bytes];
}
