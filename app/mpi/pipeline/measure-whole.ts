import { shallowCopy } from '../../../src/data/copy.ts';
import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import { joinSurveys, survey } from '../../../src/filters/pieces/survey.ts';
import { mapDatasets, zipWith } from './map-datasets.ts';
import type { Rank } from './rank.ts';

/** The same piece, which now gives the bounds and ranges of the whole when it is asked for its own. */
export function measureWhole({ world }: Rank, data: DataObject): DataObject {
  const surveys = world.allReduce(
    datasetsOf(data).map(survey),
    zipWith((a, b) => joinSurveys([a, b])),
  );
  return mapDatasets(data, (dataset, index) => {
    const copy = shallowCopy(dataset);
    copy.knownBounds = surveys[index].bounds;
    for (const side of ['pointData', 'cellData'] as const) {
      for (const array of dataset[side]) {
        const { knownRanges } = surveys[index][side].require(array.name);
        copy[side].add(array.withValues(array.values)).knownRanges = knownRanges;
      }
    }
    return copy;
  });
}
