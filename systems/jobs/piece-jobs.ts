/** The work on pieces, which a worker loads only when it is asked for one. */
import type { DataObject } from '../../src/data/data-object.ts';
import { CellwrightError } from '../../src/errors.ts';
import { cropGrid } from '../../src/filters/extract/crop-grid.ts';
import { cutPart } from '../../src/filters/pieces/cut-part.ts';
import { markGridGhosts } from '../../src/filters/pieces/ghost-layers.ts';
import type { Part } from '../../src/filters/pieces/part.ts';
import { extentsOfPart } from '../../src/filters/pieces/part-extents.ts';
import { EMPTY_EXTENT, isEmptyExtent } from '../../src/filters/pieces/split-extent.ts';
import { stripGhosts } from '../../src/filters/pieces/strip-ghosts.ts';
import { survey } from '../../src/filters/pieces/survey.ts';
import type { Executor } from '../../src/parallel/executor.ts';
import type { Job } from '../../src/parallel/job.ts';
import type { SourceDefinition } from '../../src/sources/define-source.ts';
import { locatePieces, readPiece } from './read-piece.ts';

export { stripGhosts };

/** Has a source of grids make just one part of its grid. */
export function makePart(
  source: SourceDefinition,
  options: object,
  part: Part,
  executor: Executor,
): DataObject {
  const whole = source.wholeExtent?.(options) ?? EMPTY_EXTENT;
  const { owned, padded } = extentsOfPart(whole, part);
  const [i, , j, , k] = whole;
  // A source is never asked for nothing; one point is enough to learn its arrays.
  const made = source.run(options, executor, isEmptyExtent(padded) ? [i, i, j, j, k, k] : padded);
  if (!('extent' in made)) {
    throw new CellwrightError('bad-data', `${source.name} has a wholeExtent, but made no grid`);
  }
  const grid = String(made.extent) === String(padded) ? made : cropGrid(executor, made, padded);
  return part.ghostLevels > 0 ? markGridGhosts(grid, owned) : grid;
}

export const PIECE_JOBS = {
  cutPart: ([data], part: Part, { executor }) => cutPart(executor, data, part),
  stripGhosts: ([data], levels: number, { executor }) => stripGhosts(executor, data, levels),
  survey: ([data]) => survey(data),
  locatePieces,
  readPiece,
} satisfies Record<string, Job>;
