import type { TypedArray } from '../../data/array-types.ts';
import { cellTypeInfo } from '../../data/cell-type.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { IdLists } from '../cell-lists.ts';
import type { Chunks } from '../output/chunks.ts';
import { formatEach, formatterOf } from '../output/format-numbers.ts';
import type { WriteOptions } from '../write-options.ts';
import { arrayInRole, facesOf, toSurface, warnOfLostArrays } from './to-surface.ts';

export function* writeObj(dataset: Dataset, options: WriteOptions): Chunks {
  const surface = toSurface(dataset);
  const { pointData, cellData, cells } = surface;
  const normals = arrayInRole(pointData, 'normals');
  const textureCoords = arrayInRole(pointData, 'textureCoords');
  warnOfLostArrays(
    [...pointData, ...cellData].filter((array) => array !== normals && array !== textureCoords),
    'OBJ',
    options,
  );
  yield '# Written by Cellwright\n';
  yield* tuples('v', surface.points, 3);
  if (textureCoords) yield* tuples('vt', textureCoords.toNumbers(), 2);
  if (normals) yield* tuples('vn', normals.toNumbers(), 3);
  yield* formatEach(surface.cellCount, (cell) => {
    const dimension = cellTypeInfo(cells.types[cell])?.dimension ?? 2;
    const size = cells.offsets[cell + 1] - cells.offsets[cell];
    return dimension < 2 && size > dimension
      ? element(dimension === 0 ? 'p' : 'l', cells, cell, String)
      : '';
  });
  const corner = (index: number): string => {
    if (normals) return `${index}/${textureCoords ? index : ''}/${index}`;
    return textureCoords ? `${index}/${index}` : String(index);
  };
  const faces = facesOf(surface);
  yield* formatEach(faces.cellIds.length, (face) => element('f', faces, face, corner));
}

function tuples(keyword: string, values: TypedArray, width: number): Chunks {
  const format = formatterOf(values);
  return formatEach(
    values.length,
    (i) => `${i % width === 0 ? keyword : ''} ${format(i)}${(i + 1) % width === 0 ? '\n' : ''}`,
  );
}

function element(
  keyword: string,
  { offsets, connectivity }: IdLists,
  item: number,
  corner: (index: number) => string,
): string {
  let line = keyword;
  for (let i = offsets[item]; i < offsets[item + 1]; i++) line += ` ${corner(connectivity[i] + 1)}`;
  return `${line}\n`;
}
