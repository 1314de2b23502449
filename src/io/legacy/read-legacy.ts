import type { FloatArray } from '../../data/array-types.ts';
import { DataArray } from '../../data/data-array.ts';
import { type DataObject, FieldObject, MultiBlock } from '../../data/data-object.ts';
import { type Dataset, isDataset } from '../../data/dataset.ts';
import { RectilinearGrid, StructuredGrid } from '../../data/grids.ts';
import { PolyData } from '../../data/meshes.ts';
import { quote } from '../../errors.ts';
import { addArray } from '../add-array.ts';
import { NO_LISTS } from '../cell-lists.ts';
import { checkedImage } from '../create-image.ts';
import { createUnstructured } from '../create-unstructured.ts';
import type { Format } from '../format.ts';
import { type FileInformation, informationOf, informationOfBlocks } from '../information.ts';
import type { InputFile } from '../input-file.ts';
import { polyCells } from '../join-lists.ts';
import { swapHexahedronEdges, upgradeGhostLevels } from '../old-conventions.ts';
import { AXIS_NAMES, POLY_LIST_NAMES } from './names.ts';
import type { LegacyArray } from './parse-arrays.ts';
import { unstructuredCells } from './parse-cells.ts';
import { type LegacyContents, parseLegacy } from './parse-legacy.ts';

export const format: Format = {
  read: async (file) => assemble(file, await parseLegacy(file, false)),
  describe: async (file) => describe(file, await parseLegacy(file, true)),
};

function assemble(file: InputFile, contents: LegacyContents): DataObject {
  const data = file.build(() => createData(file, contents));
  for (const array of contents.arrays) attach(file, data, array);
  if (!isDataset(data)) return data;
  if (contents.version < 4)
    for (const attributes of [data.pointData, data.cellData]) upgradeGhostLevels(attributes);
  if (contents.version < 5 && data.kind === 'unstructured')
    swapHexahedronEdges(data.cells, data.cellData);
  return data;
}

function describe(file: InputFile, contents: LegacyContents): FileInformation {
  const { kind, coordinates } = contents;
  if (kind === 'multiblock') {
    const blocks = (contents.blocks ?? []).flatMap((block) =>
      block.contents ? describe(file, block.contents) : [],
    );
    return { ...informationOfBlocks(blocks[0], blocks.length), pieceCount: 1 };
  }
  const lists = [...contents.cellLists.values()];
  const implicit =
    kind === 'image' || kind === 'rectilinear'
      ? (file.build(() => createData(file, contents)) as Dataset)
      : undefined;
  return informationOf({
    kind,
    extent: implicit || kind === 'structured' ? contents.extent : undefined,
    bounds: implicit?.bounds,
    pointCount: coordinates.get('POINTS')?.count,
    pointType: coordinates.get('POINTS')?.type,
    cellCount: lists.reduce((sum, { count }) => sum + count, 0),
    idCount: lists.reduce((sum, { idCount }) => sum + idCount, 0),
    arrays: contents.arrays.map(({ name, association, type, components }) => ({
      name,
      association: kind === 'field' ? kind : association,
      type,
      components,
    })),
  });
}

function createData(file: InputFile, contents: LegacyContents): DataObject {
  const { kind, coordinates, cellLists, origin, spacing, direction } = contents;
  if (kind === 'field') return new FieldObject();
  if (kind === 'multiblock') {
    const blocks = contents.blocks?.map((block) => ({
      name: block.name,
      data: block.contents && assemble(file, block.contents),
    }));
    return new MultiBlock({ blocks });
  }
  const valuesOf = (name: string): FloatArray =>
    coordinates.get(name)?.values ??
    file.fail(`expected ${name}, but found none; the file may be cut short`);
  if (kind === 'polygonal') {
    const lists = POLY_LIST_NAMES.map((name) => cellLists.get(name)?.lists ?? NO_LISTS);
    return new PolyData({ points: valuesOf('POINTS'), cells: polyCells(lists, file.allocate) });
  }
  if (kind === 'unstructured') {
    const lists = cellLists.get('CELLS')?.lists ?? NO_LISTS;
    const cells = unstructuredCells(file, lists, contents.cellTypes ?? new Uint8Array(0));
    return createUnstructured(file, valuesOf('POINTS'), cells);
  }
  const extent = contents.extent ?? file.fail('expected DIMENSIONS for the grid, but found none');
  if (kind === 'image') return checkedImage(file, { extent, origin, spacing, direction });
  if (kind === 'structured') return new StructuredGrid({ extent, points: valuesOf('POINTS') });
  const [x, y, z] = AXIS_NAMES.map(valuesOf);
  return new RectilinearGrid({ extent, x, y, z });
}

function attach(file: InputFile, data: DataObject, array: LegacyArray): void {
  const { name, association, components, role, position, tuples } = array;
  let { values } = array;
  if (!values) return;
  if (association === 'field' || !isDataset(data)) {
    addArray(file, data.fieldData, new DataArray({ ...array, values }));
    return;
  }
  const needed = association === 'point' ? data.pointCount : data.cellCount;
  if (tuples !== needed) {
    const flaw = `the array ${quote(name)} has ${tuples} tuples, but the dataset has ${needed} ${association}s`;
    if (tuples < needed) {
      if (!array.inField) file.fail(flaw, position);
      file.warn(`${flaw}; it is kept as field data`, position);
      addArray(file, data.fieldData, new DataArray({ ...array, values }));
      return;
    }
    file.warn(`${flaw}; the rest are ignored`, position);
    values = values.slice(0, needed * components);
  }
  const attributes = association === 'point' ? data.pointData : data.cellData;
  addArray(file, attributes, new DataArray({ ...array, values }));
  if (role && !attributes.getRole(role)) attributes.setRole(role, name);
}
