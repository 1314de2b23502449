import { allocateLocal, type TypedArray } from '../../data/array-types.ts';
import { type Attributes, ROLES } from '../../data/attributes.ts';
import { DEGREES_ARRAY, WEIGHTS_ARRAY } from '../../data/cell-source.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Cells } from '../../data/cells.ts';
import { DataArray } from '../../data/data-array.ts';
import type { Dataset } from '../../data/dataset.ts';
import { CellwrightError } from '../../errors.ts';
import type { IdLists } from '../cell-lists.ts';
import type { Chunks } from '../output/chunks.ts';
import { explicitCells, faceStreams } from '../output/explicit-cells.ts';
import { toPolyLists } from '../poly-order.ts';
import type { WriteOptions } from '../write-options.ts';
import { ArrayWriter } from './array-writer.ts';
import { endTag, tag, type XmlAttributes } from './markup.ts';
import { KIND_NAMES, POLY_LIST_NAMES, ROLE_NAMES } from './names.ts';

export const EXTENSIONS = {
  image: 'vti',
  rectilinear: 'vtr',
  structured: 'vts',
  polygonal: 'vtp',
  unstructured: 'vtu',
} as const;

/** A dataset as one kind of file lays it out. */
export interface Layout {
  /** The attributes of the dataset's element, and those of its piece. */
  readonly whole: XmlAttributes;
  readonly piece: XmlAttributes;
  readonly cellData: Attributes;
  /** The arrays of each element that holds geometry. */
  readonly geometry: Readonly<Record<string, DataArray[]>>;
}

/** Writes a dataset as `kind`, which may be more general than its own. */
export async function writeXmlDataset(
  dataset: Dataset,
  kind: Dataset['kind'],
  options: WriteOptions,
): Promise<Chunks> {
  const layout = layoutOf(dataset, kind);
  const writer = await ArrayWriter.create(options);
  const name = KIND_NAMES[kind];
  function* group(
    element: string,
    arrays: Iterable<DataArray>,
    attributes?: XmlAttributes,
  ): Chunks {
    yield tag(3, element, attributes);
    for (const array of arrays) yield* writer.array(4, array);
    yield endTag(3, element);
  }
  function* body(): Chunks {
    yield tag(1, name, layout.whole);
    yield* writeFieldData(writer, 2, dataset.fieldData);
    yield tag(2, 'Piece', layout.piece);
    yield* group('PointData', dataset.pointData, roleAttributes(dataset.pointData));
    yield* group('CellData', layout.cellData, roleAttributes(layout.cellData));
    for (const [element, arrays] of Object.entries(layout.geometry)) yield* group(element, arrays);
    yield endTag(2, 'Piece') + endTag(1, name);
  }
  return writer.file(name, body());
}

export function* writeFieldData(writer: ArrayWriter, depth: number, fieldData: Attributes): Chunks {
  if (fieldData.size === 0) return;
  yield tag(depth, 'FieldData');
  for (const array of fieldData)
    yield* writer.array(depth + 1, array, { NumberOfTuples: array.tupleCount });
  yield endTag(depth, 'FieldData');
}

export function roleAttributes(attributes: Attributes): XmlAttributes {
  const roles = ROLES.map((role) => [ROLE_NAMES[role], attributes.getRole(role)?.name]);
  // VTK heeds the arrays that shape higher-order cells only if they are marked like roles.
  const shapes = [DEGREES_ARRAY, WEIGHTS_ARRAY].map((name) => [name, attributes.get(name)?.name]);
  return Object.fromEntries([...roles, ...shapes]);
}

function named(name: string, values: TypedArray, components = 1): DataArray {
  return new DataArray({ name, values, components });
}

function listArrays({ offsets, connectivity }: IdLists): DataArray[] {
  return [named('connectivity', connectivity), named('offsets', offsets.subarray(1))];
}

/** Polyhedra go in the older layout, which every version of VTK reads. */
function cellArrays(cells: Cells): DataArray[] {
  const arrays = [...listArrays(cells), named('types', cells.types)];
  if (!cells.faces) return arrays;
  const { offsets, stream } = faceStreams(cells);
  const ends = offsets
    .subarray(1)
    .map((end, cell) => (cells.types[cell] === CellType.Polyhedron ? end : -1));
  return [...arrays, named('faces', stream), named('faceoffsets', ends)];
}

function layoutOf(dataset: Dataset, kind: Dataset['kind']): Layout {
  const { cellData, pointCount: NumberOfPoints, cellCount: NumberOfCells } = dataset;
  const points = (): DataArray[] => [named('Points', dataset.points, 3)];
  if (kind === 'unstructured') {
    const geometry = { Points: points(), Cells: cellArrays(explicitCells(dataset)) };
    return { whole: {}, piece: { NumberOfPoints, NumberOfCells }, cellData, geometry };
  }
  if (kind === 'polygonal') {
    const sorted = toPolyLists(explicitCells(dataset), cellData, allocateLocal);
    const lists = POLY_LIST_NAMES.map((name, index) => [name, sorted.lists[index]] as const);
    const counts = lists.map(([name, { offsets }]) => [`NumberOf${name}`, offsets.length - 1]);
    const arrays = lists.map(([name, list]) => [name, listArrays(list)]);
    const geometry = { Points: points(), ...Object.fromEntries(arrays) };
    return {
      whole: {},
      piece: { NumberOfPoints, ...Object.fromEntries(counts) },
      cellData: sorted.cellData,
      geometry,
    };
  }
  if ('extent' in dataset) {
    const grid = {
      whole: { WholeExtent: dataset.extent },
      piece: { Extent: dataset.extent },
      cellData,
    };
    if (kind === 'structured') return { ...grid, geometry: { Points: points() } };
    if (kind === 'image' && dataset.kind === 'image') {
      const { origin: Origin, spacing: Spacing, direction: Direction } = dataset;
      return { ...grid, whole: { ...grid.whole, Origin, Spacing, Direction }, geometry: {} };
    }
    if (
      kind === 'rectilinear' &&
      dataset.kind !== 'structured' &&
      !dataset.implicitPoints.placement
    ) {
      const { x, y, z } = dataset.kind === 'image' ? dataset.implicitPoints : dataset;
      return { ...grid, geometry: { Coordinates: [named('x', x), named('y', y), named('z', z)] } };
    }
  }
  throw new CellwrightError(
    'unsupported',
    `A .${EXTENSIONS[kind]} file cannot hold this ${dataset.kind} dataset; write a .${EXTENSIONS[dataset.kind]} or a .vtu`,
  );
}
