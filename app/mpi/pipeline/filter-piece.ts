import { shallowCopy } from '../../../src/data/copy.ts';
import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import type { Dataset } from '../../../src/data/dataset.ts';
import { DUPLICATE_CELL, GHOST_ARRAY, ghostsOf } from '../../../src/data/ghosts.ts';
import { isCurved } from '../../../src/filters/curved/tessellate.ts';
import type { AnyFilter } from '../../../src/filters/definition.ts';
import type { Options } from '../../viewer/steps.ts';
import { mapDatasets } from './map-datasets.ts';
import { measureWhole } from './measure-whole.ts';
import type { Rank } from './rank.ts';

/**
 * An edge takes the values of its first cell. Among ghosts these filters choose otherwise, for fear
 * that pieces order their cells differently. Ranks do not, so the ghosts are passed off as data.
 */
const EDGE_FILTERS = ['allEdges', 'featureEdges'];
const DISGUISE = 'cellwright:ghosts';

/** Collective. Runs a filter on a piece as it would run on those cells in the whole. */
export async function filterPiece(
  rank: Rank,
  filter: AnyFilter,
  piece: DataObject,
  options: Options,
): Promise<DataObject> {
  // How finely curved cells are followed depends on the bounds and ranges.
  const input = rank.holdsForAny(datasetsOf(piece).some(isCurved))
    ? measureWhole(rank, piece)
    : piece;
  if (!EDGE_FILTERS.includes(filter.name) || rank.holdsForAny(datasetsOf(input).some(isBlanked))) {
    return rank.filter(filter, input, options);
  }
  const output = await rank.filter(filter, renameCellArray(input, GHOST_ARRAY, DISGUISE), options);
  return renameCellArray(output, DISGUISE, GHOST_ARRAY);
}

function isBlanked({ cellData }: Dataset): boolean {
  return ghostsOf(cellData)?.some((bits) => bits & ~DUPLICATE_CELL) ?? false;
}

function renameCellArray(data: DataObject, from: string, to: string): DataObject {
  return mapDatasets(data, (dataset) => {
    const values = dataset.cellData.get(from)?.values;
    if (!values) return dataset;
    const copy = shallowCopy(dataset);
    copy.cellData.delete(from);
    copy.cellData.add({ name: to, values });
    return copy;
  });
}
