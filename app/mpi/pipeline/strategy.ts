/** How each filter is made to give the serial answer. */
import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import { linkPolygons } from '../../../src/filters/polygons/link-polygons.ts';
import { orientPolygons } from '../../../src/filters/polygons/orient-polygons.ts';
import { polygonsOf } from '../../../src/filters/polygons/polygons-of.ts';
import { withScratch } from '../../../src/parallel/scratch.ts';
import { takesParts } from '../../../systems/pipeline/graph.ts';
import { findFilter, type Options, type Step } from '../../viewer/steps.ts';
import type { Rank } from './rank.ts';
import { REDUCTIONS } from './reductions.ts';

export type Strategy = 'piecewise' | 'reduce' | 'gather';

/** Whether a filter works piece by piece, for those whose traits do not settle it. */
const IS_PIECEWISE: Readonly<Record<string, ((options: Options) => boolean) | undefined>> = {
  // Ghost layers follow shared points, and so miss the cells that merging makes neighbours.
  mergePoints: () => false,
  append: ({ tolerance, mergePoints = tolerance !== undefined }) => !mergePoints,
  decimate: () => false,
  normals: ({ orient }) => orient !== 'outward',
  extractCells: ({ ids }) => ids === undefined,
  extractBlocks: () => true,
};

export function strategyOf({ filter, options = {} }: Step): Strategy {
  if (REDUCTIONS[filter]) return 'reduce';
  const isPiecewise = IS_PIECEWISE[filter]?.(options) ?? takesParts(findFilter(filter));
  return isPiecewise ? 'piecewise' : 'gather';
}

/** The ghost layers that the input of some steps needs, for `last` to be left after them. */
export function levelsFor(steps: readonly Step[], last: number): number {
  return steps.reduceRight((levels, step) => {
    const strategy = strategyOf(step);
    if (strategy === 'piecewise') return levels + (findFilter(step.filter).ghostLevels ?? 0);
    return strategy === 'gather' ? 1 : 0;
  }, last);
}

/** What differs from a serial run if the cells come in another order. */
export const ORDER_EFFECTS: Readonly<Record<string, string | undefined>> = {
  connectivity: 'regions of equal size may be numbered differently',
  decimate: 'other triangles may be kept',
  glyphs: 'other points may be picked if there are more than maxCount',
  mergePoints: 'a merged point may have the values of another of its copies',
  append: 'a merged point may have the values of another of its copies',
  randomAttributes: 'the random values fall differently',
};

/** Collective. Faces that wind against their neighbours follow a majority that no piece can see. */
export function mustOrientWhole(rank: Rank, { filter, options }: Step, data: DataObject): boolean {
  if (filter !== 'normals' || options?.orient === 'none') return false;
  const disagrees = datasetsOf(data).some((dataset) =>
    withScratch(rank.executor, (workspace) => {
      const surface = polygonsOf(workspace, dataset);
      const links = linkPolygons(workspace, surface);
      return orientPolygons(workspace, surface, links, false).includes(1);
    }),
  );
  return rank.holdsForAny(disagrees);
}
