import type { FloatArray } from '../../data/array-types.ts';
import { type Attributes, ROLES } from '../../data/attributes.ts';
import type { Vec3 } from '../../data/bounds.ts';
import type { Dataset } from '../../data/dataset.ts';
import { type ImageGrid, RectilinearGrid, StructuredGrid } from '../../data/grids.ts';
import { dimensionsOfExtent, type Extent } from '../../data/lattice.ts';
import { PolyData } from '../../data/meshes.ts';
import { addArray } from '../add-array.ts';
import { checkedImage } from '../create-image.ts';
import { createUnstructured } from '../create-unstructured.ts';
import type { InputFile } from '../input-file.ts';
import { swapHexahedronEdges, upgradeGhostLevels } from '../old-conventions.ts';
import { arraysIn, childNamed, countOf, extentOf, numbersOf, refuseAttribute } from './elements.ts';
import { ROLE_NAMES } from './names.ts';
import type { XmlElement } from './parse-xml.ts';
import { headerOf, readDataArray, readNumbers } from './read-array.ts';
import { readCells, readPolyCells, requireChild } from './read-cells.ts';
import type { VtkFile } from './vtk-file.ts';

/** A file of one dataset, at one of its time steps if it has any. */
export interface DatasetElement extends VtkFile {
  readonly kind: Dataset['kind'];
  readonly timeSteps: readonly number[];
}

export async function readPiece(vtk: DatasetElement, piece: XmlElement): Promise<Dataset> {
  const dataset = vtk.file.build(await readGeometry(vtk, piece), piece.position);
  await readAttributes(vtk, childNamed(piece, 'PointData'), dataset.pointData, dataset.pointCount);
  await readAttributes(vtk, childNamed(piece, 'CellData'), dataset.cellData, dataset.cellCount);
  await readFieldData(vtk, piece, dataset.fieldData);
  if (vtk.version < 2)
    for (const attributes of [dataset.pointData, dataset.cellData]) upgradeGhostLevels(attributes);
  if (vtk.version < 2.1 && dataset.kind === 'unstructured')
    swapHexahedronEdges(dataset.cells, dataset.cellData);
  return dataset;
}

export async function readFieldData(
  vtk: VtkFile,
  parent: XmlElement,
  fieldData: Attributes,
): Promise<void> {
  for (const element of arraysIn(childNamed(parent, 'FieldData'))) {
    const tuples = countOf(vtk.file, element, 'NumberOfTuples');
    addArray(vtk.file, fieldData, await readDataArray(vtk, element, tuples));
  }
}

export function extentOfPiece({ file, element }: DatasetElement, piece: XmlElement): Extent {
  return (
    extentOf(file, piece, 'Extent') ??
    extentOf(file, element, 'WholeExtent') ??
    refuseAttribute(file, piece, 'Extent', 'six whole numbers')
  );
}

/** @param fallback Places the image where the element does not. */
export function createImage(
  file: InputFile,
  element: XmlElement,
  extent: Extent,
  fallback?: ImageGrid,
): ImageGrid {
  return checkedImage(file, {
    extent,
    origin: (numbersOf(file, element, 'Origin', 3) as Vec3 | undefined) ?? fallback?.origin,
    spacing: (numbersOf(file, element, 'Spacing', 3) as Vec3 | undefined) ?? fallback?.spacing,
    direction: numbersOf(file, element, 'Direction', 9) ?? fallback?.direction,
  });
}

/** Reads the points and cells, and gives the call that makes a dataset of them. */
export async function readGeometry(vtk: DatasetElement, piece: XmlElement): Promise<() => Dataset> {
  const { file, kind } = vtk;
  if (kind === 'polygonal' || kind === 'unstructured') {
    const count = (key: string): number =>
      countOf(file, piece, key) ?? refuseAttribute(file, piece, key, 'a number');
    const points = await readPoints(vtk, piece, count('NumberOfPoints'));
    if (kind === 'polygonal') {
      const cells = await readPolyCells(vtk, piece);
      return () => new PolyData({ points, cells });
    }
    const cells = await readCells(vtk, piece, count('NumberOfCells'));
    return () => createUnstructured(file, points, cells);
  }
  const extent = extentOfPiece(vtk, piece);
  const dimensions = dimensionsOfExtent(extent);
  const pointCount = dimensions[0] * dimensions[1] * dimensions[2];
  if (kind === 'image') return () => createImage(file, vtk.element, extent);
  if (kind === 'structured') {
    const points = await readPoints(vtk, piece, pointCount);
    return () => new StructuredGrid({ extent, points });
  }
  if (pointCount === 0) return () => new RectilinearGrid({ x: [], y: [], z: [] });
  const parent = requireChild(vtk, piece, 'Coordinates');
  const axes: FloatArray[] = [];
  for (const [axis, length] of dimensions.entries()) {
    const element =
      arraysIn(parent)[axis] ?? file.fail('expected three arrays in Coordinates', parent.position);
    axes.push((await readNumbers(vtk, element, 'coordinates', length)) as FloatArray);
  }
  return () => new RectilinearGrid({ extent, x: axes[0], y: axes[1], z: axes[2] });
}

async function readPoints(vtk: VtkFile, piece: XmlElement, count: number): Promise<FloatArray> {
  const { file } = vtk;
  if (count === 0) return new Float32Array(0);
  const parent = requireChild(vtk, piece, 'Points');
  const element = arraysIn(parent)[0] ?? file.fail('expected an array in Points', parent.position);
  if (headerOf(file, element).components !== 3)
    refuseAttribute(file, element, 'NumberOfComponents', '3');
  return (await readNumbers(vtk, element, 'coordinates', 3 * count)) as FloatArray;
}

async function readAttributes(
  vtk: VtkFile,
  parent: XmlElement | undefined,
  attributes: Attributes,
  tuples: number,
): Promise<void> {
  for (const element of arraysIn(parent)) {
    const name = element.attributes.get('Name') ?? '';
    if (!vtk.file.wants(name)) continue;
    addArray(vtk.file, attributes, await readDataArray(vtk, element, tuples));
  }
  assignRoles(parent, attributes);
}

export function assignRoles(parent: XmlElement | undefined, attributes: Attributes): void {
  for (const role of ROLES) {
    const name = parent?.attributes.get(ROLE_NAMES[role]);
    if (name !== undefined && attributes.has(name)) attributes.setRole(role, name);
  }
}
