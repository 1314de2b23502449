import { allocateLocal, bytesOf, type NumberArray, numericTypeOf } from '../../data/array-types.ts';
import type { Attributes } from '../../data/attributes.ts';
import type { DataArray } from '../../data/data-array.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { IdLists } from '../cell-lists.ts';
import type { Chunks } from '../output/chunks.ts';
import { formatEach, formatterOf } from '../output/format-numbers.ts';
import type { WriteOptions } from '../write-options.ts';
import { PLY_TYPE_NAMES, type PlyType } from './ply-header.ts';
import {
  arrayInRole,
  checkFaces,
  faceData,
  facesOf,
  toSurface,
  warnOfLostArrays,
} from './to-surface.ts';

/** Tuples, and the name of the property that each component becomes. */
interface Column {
  readonly values: NumberArray;
  readonly names: readonly string[];
}

export function* writePly(dataset: Dataset, options: WriteOptions): Chunks {
  const surface = toSurface(dataset);
  const faces = facesOf(surface);
  checkFaces(surface, faces, 'PLY', options);
  warnOfLostArrays(
    [...surface.pointData, ...surface.cellData].filter(({ type }) => type === 'string'),
    'PLY',
    options,
  );
  const ascii = options.encoding === 'ascii';
  const vertexColumns = [
    { values: surface.points, names: ['x', 'y', 'z'] },
    ...columnsOf(surface.pointData),
  ];
  const faceColumns = columnsOf(faceData(surface, faces));
  const count = faces.cellIds.length;
  const sizes = faces.cellIds.map((_, face) => faces.offsets[face + 1] - faces.offsets[face]);
  const sizeColumn = {
    values: sizes.some((size) => size > 0xff) ? sizes : new Uint8Array(sizes),
    names: [''],
  };
  yield `ply\nformat ${ascii ? 'ascii' : 'binary_little_endian'} 1.0\ncomment Written by Cellwright\n`;
  yield `element vertex ${surface.pointCount}\n${declare(vertexColumns)}`;
  yield `element face ${count}\nproperty list ${typeNameOf(sizeColumn)} int vertex_indices\n${declare(faceColumns)}end_header\n`;
  const rows = ascii ? textRows : binaryRows;
  yield* rows(surface.pointCount, vertexColumns);
  yield* rows(count, [sizeColumn, ...faceColumns], faces);
}

function typeNameOf({ values }: Column): string {
  return PLY_TYPE_NAMES[numericTypeOf(values) as PlyType];
}

function declare(columns: readonly Column[]): string {
  return columns
    .flatMap((column) => column.names.map((name) => `property ${typeNameOf(column)} ${name}\n`))
    .join('');
}

/** Normals, texture coordinates and colours take the names that other programs look for. */
function columnsOf(attributes: Attributes): Column[] {
  const scalars = attributes.getRole('scalars');
  const colors = [scalars, attributes.get('RGBA'), attributes.get('RGB')].find(
    (array) => array?.type === 'uint8' && (array.components === 3 || array.components === 4),
  );
  const known = new Map<DataArray | undefined, string[]>([
    [arrayInRole(attributes, 'normals'), ['nx', 'ny', 'nz']],
    [arrayInRole(attributes, 'textureCoords'), ['u', 'v']],
    [colors, ['red', 'green', 'blue', 'alpha'].slice(0, colors?.components)],
  ]);
  known.delete(undefined);
  const taken = new Set(['x', 'y', 'z', 'vertex_indices', ...[...known.values()].flat()]);
  const unique = (wanted: string): string => {
    let name = wanted.replace(/[\s\p{Cc}]/gu, '_') || '_';
    while (taken.has(name.toLowerCase())) name += '_';
    taken.add(name.toLowerCase());
    return name;
  };
  const namesOf = ({ name, components }: DataArray): string[] =>
    Array.from({ length: components }, (_, i) => unique(components === 1 ? name : `${name}_${i}`));
  return [...attributes]
    .filter(({ type }) => type !== 'string')
    .map((array) => ({ values: array.toNumbers(), names: known.get(array) ?? namesOf(array) }));
}

/** @param lists Goes after the first column, which holds its lengths. */
function textRows(count: number, columns: readonly Column[], lists?: IdLists): Chunks {
  const formatters = columns.map(({ values }) => formatterOf(values));
  return formatEach(count, (row) => {
    const words = columns.map(({ names }, column) =>
      names.map((_, i) => formatters[column](row * names.length + i)).join(' '),
    );
    if (lists)
      words.splice(
        1,
        0,
        lists.connectivity.subarray(lists.offsets[row], lists.offsets[row + 1]).join(' '),
      );
    return `${words.join(' ')}\n`;
  });
}

function binaryRows(count: number, columns: readonly Column[], lists?: IdLists): Chunks {
  const sources = columns.map(({ values }) => bytesOf(values));
  const ids = lists ? bytesOf(lists.connectivity) : new Uint8Array(0);
  const bytes = allocateLocal(
    Uint8Array,
    sources.reduce((sum, { length }) => sum + length, ids.length),
  );
  let at = 0;
  const copy = (source: Uint8Array, start: number, end: number): void => {
    for (let i = start; i < end; i++) bytes[at++] = source[i];
  };
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < sources.length; column++) {
      const width = sources[column].length / count;
      copy(sources[column], row * width, (row + 1) * width);
      if (lists && column === 0) copy(ids, 4 * lists.offsets[row], 4 * lists.offsets[row + 1]);
    }
  }
  return [bytes];
}
