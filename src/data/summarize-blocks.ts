import type { Attributes } from './attributes.ts';
import { isEmptyBounds } from './bounds.ts';
import { CellType } from './cell-type.ts';
import { type Component, DataArray, type Range } from './data-array.ts';
import { type DataObject, datasetsOf } from './data-object.ts';
import { type Dataset, isDataset } from './dataset.ts';
import { PolyData } from './meshes.ts';

/**
 * One dataset that answers for all of an object's blocks: it has their joint bounds, and each
 * array that any of them has, with its joint range. Its cells and values mean nothing. A dataset
 * answers for itself.
 */
export function summarizeBlocks(data: DataObject): Dataset {
  if (isDataset(data)) return data;
  const datasets = datasetsOf(data);
  const box = data.kind === 'multiblock' && !isEmptyBounds(data.bounds) ? data.bounds : undefined;
  const summary = new PolyData({
    name: data.name,
    points: box ? [box[0], box[2], box[4], box[1], box[3], box[5]] : [],
    cells: { types: CellType.Line, connectivity: box ? [0, 1] : [] },
  });
  const { pointData, cellData, pointCount, cellCount } = summary;
  const onPoints = datasets.map((dataset) => dataset.pointData);
  const onCells = datasets.map((dataset) => dataset.cellData);
  joinArrays(pointData, pointCount, onPoints);
  joinArrays(cellData, cellCount, onCells);
  return summary;
}

/** The array of this name and shape, if there is one. */
export function namesakeIn(attributes: Attributes, array: DataArray): DataArray | undefined {
  const found = attributes.get(array.name);
  const isText = ({ type }: DataArray): boolean => type === 'string';
  return found?.components === array.components && isText(found) === isText(array)
    ? found
    : undefined;
}

/** Where blocks disagree about an array's shape or about a role, the first has its way. */
function joinArrays(joint: Attributes, tupleCount: number, blocks: Attributes[]): void {
  for (const attributes of blocks) {
    for (const array of attributes) {
      if (joint.has(array.name)) continue;
      const parts = blocks.flatMap((other) => namesakeIn(other, array) ?? []);
      joint.add(new JointArray(parts, tupleCount));
    }
  }
  for (const attributes of blocks.toReversed()) joint.copyRoles(attributes);
}

class JointArray extends DataArray {
  readonly #parts: DataArray[];

  constructor(parts: DataArray[], tupleCount: number) {
    const { name, components, componentNames, type } = parts[0];
    const length = tupleCount * components;
    super(
      type === 'string'
        ? { name, components, type, values: new Array<string>(length).fill('') }
        : { name, components, componentNames, values: new Float64Array(length) },
    );
    this.#parts = parts;
  }

  override range(component?: Component): Range {
    let [min, max] = [Infinity, -Infinity];
    for (const part of this.#parts) {
      const [low, high] = part.range(component);
      if (low < min) min = low;
      if (high > max) max = high;
    }
    return min <= max ? [min, max] : [NaN, NaN];
  }
}
