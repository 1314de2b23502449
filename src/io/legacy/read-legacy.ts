import { DataArray } from '../../data/data-array.ts';
import { FieldObject } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { ImageGrid, RectilinearGrid, StructuredGrid } from '../../data/grids.ts';
import { PolyData } from '../../data/meshes.ts';
import { quote } from '../../errors.ts';
import { addArray } from '../add-array.ts';
import { NO_LISTS, polyCells } from '../cell-lists.ts';
import { createUnstructured } from '../create-unstructured.ts';
import type { InputFile } from '../input-file.ts';
import { AXIS_NAMES, POLY_LIST_NAMES } from './names.ts';
import type { LegacyArray } from './parse-arrays.ts';
import { unstructuredCells } from './parse-cells.ts';
import { type LegacyContents, parseLegacy } from './parse-legacy.ts';

export async function readLegacy(file: InputFile): Promise<Dataset | FieldObject> {
  const contents = await parseLegacy(file, false);
  const data = file.build(() => createData(file, contents));
  for (const array of contents.arrays) attach(file, data, array);
  return data;
}

function createData(file: InputFile, contents: LegacyContents): Dataset | FieldObject {
  const { kind, coordinates, cellLists, origin, spacing, direction } = contents;
  if (kind === 'field') return new FieldObject();
  const points = coordinates.get('POINTS')?.values ?? new Float32Array(0);
  if (kind === 'polygonal') {
    const lists = POLY_LIST_NAMES.map((name) => cellLists.get(name)?.lists ?? NO_LISTS);
    return new PolyData({ points, cells: polyCells(lists, file.allocate) });
  }
  if (kind === 'unstructured') {
    const lists = cellLists.get('CELLS')?.lists ?? NO_LISTS;
    const cells = unstructuredCells(file, lists, contents.cellTypes ?? new Uint8Array(0));
    return createUnstructured(file, points, cells);
  }
  const extent = contents.extent ?? file.fail('expected DIMENSIONS for the grid, but found none');
  if (kind === 'image') return new ImageGrid({ extent, origin, spacing, direction });
  if (kind === 'structured') return new StructuredGrid({ extent, points });
  const [x, y, z] = AXIS_NAMES.map(
    (name) => coordinates.get(name)?.values ?? file.fail(`expected ${name}, but found none`),
  );
  return new RectilinearGrid({ extent, x, y, z });
}

function attach(file: InputFile, data: Dataset | FieldObject, array: LegacyArray): void {
  const { name, association, components, role, position, tuples } = array;
  let { values } = array;
  if (!values) return;
  if (association === 'field' || data.kind === 'field') {
    addArray(file, data.fieldData, new DataArray({ ...array, values }));
    return;
  }
  const needed = association === 'point' ? data.pointCount : data.cellCount;
  if (tuples !== needed) {
    const flaw = `the array ${quote(name)} has ${tuples} tuples, but the dataset has ${needed} ${association}s`;
    if (tuples < needed) file.fail(flaw, position);
    file.warn(`${flaw}; the rest are ignored`, position);
    values = values.slice(0, needed * components);
  }
  const attributes = association === 'point' ? data.pointData : data.cellData;
  addArray(file, attributes, new DataArray({ ...array, values }));
  if (role && !attributes.getRole(role)) attributes.setRole(role, name);
}
