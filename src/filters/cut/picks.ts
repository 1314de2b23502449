/** What picking means: the cells are parted into the dropped, the whole and the cut. */
import type { CutMode } from '../../cells/cut/cut-case.ts';
import { ABOVE, BELOW, ON } from '../../cells/cut/cut-points.ts';
import { SHARD_SIZE } from '../../parallel/executor.ts';
import type { CutInput } from './case-finder.ts';
import type { Slabs } from './slabs.ts';

export interface PickArgs extends CutInput {
  readonly slabs: Slabs | undefined;
  /** In each shard's range: its whole cells, and after them its cut cells. */
  readonly picked: Int32Array;
  /** Beside each cut cell, the id of its case. */
  readonly caseIds: Int32Array;
  /** In each shard's `CUT_ID_ROOM`, if it has a `size` and they fit: the point ids of its cut cells. */
  readonly cutIds: Int32Array;
}

export interface Picks {
  readonly wholeCount: number;
  readonly cutCount: number;
  /** The number of points that each of the shard's cells has, or 0 if that is not known. */
  readonly size: number;
}

/** Room for every cell would take as much memory as the mesh's own ids. */
export const CUT_ID_ROOM = 2 * SHARD_SIZE;

/** The places in a whole shard. */
export const EVERY_PLACE = Int32Array.from({ length: SHARD_SIZE }, (_, place) => place);

/** Sets of fates. Bit `s` stands for a cell whose points' sides, or-ed together, are `s`. */
const UNCUT = (1 << 0) | (1 << BELOW) | (1 << ABOVE);
const AT_OR_ABOVE = (1 << ABOVE) | (1 << ON) | (1 << (ABOVE | ON));

export function fatesOf({ output, keep }: CutMode): { whole: number; wanted: number } {
  if (output !== 'cells') return { whole: 0, wanted: ~UNCUT };
  const whole = (keep === 'above' ? 0 : 1 << BELOW) | (keep === 'below' ? 0 : AT_OR_ABOVE);
  return { whole, wanted: whole | ~(UNCUT | AT_OR_ABOVE) };
}
