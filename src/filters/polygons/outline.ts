import { type Bounds, isEmptyBounds } from '../../data/bounds.ts';
import { CellType } from '../../data/cell-type.ts';
import { type DataObject, datasetsOf } from '../../data/data-object.ts';
import { PolyData } from '../../data/meshes.ts';
import type { TreeFilterDefinition } from '../definition.ts';
import { filterFunction, type TreeFilterFunction } from '../filter-function.ts';

export interface OutlineOptions {
  /** Whether each dataset of a tree gets its own box. Default: false. */
  perBlock?: boolean;
}

/** Each bit of a corner's number says at which end of an axis it lies. */
const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7];
const AXES = [0, 1, 2];
const EDGES = AXES.flatMap((axis) =>
  CORNERS.flatMap((corner) => ((corner >> axis) & 1 ? [] : [corner, corner + 2 ** axis])),
);

function cornersOf(bounds: Bounds): number[] {
  return CORNERS.flatMap((corner) => AXES.map((axis) => bounds[2 * axis + ((corner >> axis) & 1)]));
}

function run(input: DataObject, { perBlock }: OutlineOptions): PolyData {
  const parts = perBlock || input.kind === 'field' ? datasetsOf(input) : [input];
  const boxes = parts.map(({ bounds }) => bounds).filter((bounds) => !isEmptyBounds(bounds));
  const connectivity = boxes.flatMap((_, box) => EDGES.map((id) => id + box * CORNERS.length));
  return new PolyData({
    points: boxes.flatMap(cornersOf),
    cells: { types: CellType.Line, connectivity },
    fieldData: input.fieldData,
    name: input.name,
  });
}

export const outlineFilter: TreeFilterDefinition<OutlineOptions, PolyData> = {
  name: 'outline',
  summary: 'The twelve edges of the bounding box',
  options: { perBlock: { kind: 'boolean', summary: 'A box round each block. Default: false' } },
  takesTrees: true,
  needsWhole: true,
  resolve: (_, { perBlock = false }) => ({ perBlock }),
  run,
};

/** The twelve edges of the box round a dataset or a tree. */
export const outline: TreeFilterFunction<OutlineOptions, PolyData> = filterFunction(outlineFilter);
