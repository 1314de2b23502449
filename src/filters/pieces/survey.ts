/** A filter's defaults come from the bounds and ranges of its whole input, which no piece knows. */
import { type Bounds, isEmptyBounds, unionOfBounds } from '../../data/bounds.ts';
import { CellType } from '../../data/cell-type.ts';
import type { Component, DataArray, Range } from '../../data/data-array.ts';
import { type DataObject, MultiBlock } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { PolyData } from '../../data/meshes.ts';
import { summarizeBlocks } from '../../data/summarize-blocks.ts';
import type { AnyFilter } from '../definition.ts';

type RangeOf = (array: DataArray, component: Component) => Range;

/** A line across `box` that has namesakes of the dataset's arrays, which claim the given ranges. */
function miniature(dataset: Dataset, box: Bounds, rangeOf: RangeOf): Dataset {
  const isEmpty = isEmptyBounds(box);
  const small = new PolyData({
    name: dataset.name,
    points: isEmpty ? [] : [box[0], box[2], box[4], box[1], box[3], box[5]],
    cells: { types: CellType.Line, connectivity: isEmpty ? [] : [0, 1] },
  });
  for (const association of ['point', 'cell'] as const) {
    const [from, to] = [dataset[`${association}Data`], small[`${association}Data`]];
    for (const array of from) {
      const { name, components, componentNames, type } = array;
      const length = components * small[`${association}Count`];
      if (type === 'string') {
        to.add({ name, components, type, values: new Array<string>(length).fill('') });
        continue;
      }
      const { knownRanges } = to.add({
        name,
        components,
        componentNames,
        values: new Float64Array(length),
      });
      for (const component of [...new Array(components).keys(), 'magnitude'] as const) {
        knownRanges.set(component, rangeOf(array, component));
      }
    }
    to.copyRoles(from);
  }
  return small;
}

/** A few bytes that answer for the data's bounds and ranges. */
export function survey(data: DataObject): Dataset {
  const summary = summarizeBlocks(data);
  return miniature(summary, summary.bounds, (array, component) => array.range(component));
}

export function joinSurveys(surveys: readonly Dataset[]): Dataset {
  return survey(new MultiBlock({ blocks: surveys, name: surveys[0]?.name }));
}

/** Whether options that were left out would come out differently on another piece than this. */
export function defaultsVary(filter: AnyFilter, piece: DataObject, options: object): boolean {
  const summary = summarizeBlocks(piece);
  const unit: Bounds = [0, 1, 0, 1, 0, 1];
  const boxes = [unit, unionOfBounds(unit, [-3, 7, -5, 11, -13, 17])];
  const [first, second] = boxes.map((box) => {
    const standIn = miniature(summary, box, () => [box[0], box[1]]);
    return JSON.stringify(filter.resolve(standIn, options), (name, value) =>
      value === (options as Record<string, unknown>)[name] ? undefined : value,
    );
  });
  return first !== second;
}
