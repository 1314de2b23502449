/** What the legacy format calls the things of the data model. */
import type { ValueType } from '../../data/array-types.ts';
import type { Dataset } from '../../data/dataset.ts';
import { decodeText, encodeText } from '../bytes/text.ts';

export const TYPE_NAMES: Readonly<Record<ValueType, string>> = {
  bit: 'bit',
  int8: 'signed_char',
  uint8: 'unsigned_char',
  int16: 'short',
  uint16: 'unsigned_short',
  int32: 'int',
  uint32: 'unsigned_int',
  int64: 'vtktypeint64',
  uint64: 'vtktypeuint64',
  float32: 'float',
  float64: 'double',
  string: 'string',
};

/** By lower-case name. VTK stores `vtkIdType` in 32 bits, and `long` as its platform does. */
export const TYPES: ReadonlyMap<string, ValueType> = new Map<string, ValueType>([
  ...(Object.keys(TYPE_NAMES) as ValueType[]).flatMap((type): [string, ValueType][] => [
    [TYPE_NAMES[type], type],
    [`vtktype${type}`, type],
  ]),
  ['char', 'int8'],
  ['long', 'int64'],
  ['unsigned_long', 'uint64'],
  ['vtkidtype', 'int32'],
  ['utf8_string', 'string'],
]);

export const KIND_NAMES: Readonly<Record<Dataset['kind'], string>> = {
  image: 'STRUCTURED_POINTS',
  rectilinear: 'RECTILINEAR_GRID',
  structured: 'STRUCTURED_GRID',
  polygonal: 'POLYDATA',
  unstructured: 'UNSTRUCTURED_GRID',
};

/** The lists of cells in polygonal data, in the order that cell data follows. */
export const POLY_LIST_NAMES = ['VERTICES', 'LINES', 'POLYGONS', 'TRIANGLE_STRIPS'] as const;

export const AXIS_NAMES = ['X_COORDINATES', 'Y_COORDINATES', 'Z_COORDINATES'] as const;

/** Names and strings spell awkward bytes as in `%20`. */
export function unescapeText(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    decodeText(Uint8Array.from(run.slice(1).split('%'), (digits) => Number.parseInt(digits, 16))),
  );
}

export function escapeText(text: string): string {
  return text.replace(/[^!#$&-~]+/g, (run) =>
    Array.from(
      encodeText(run),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
    ).join(''),
  );
}
