import type { DataObject } from '../../../src/data/data-object.ts';
import type { Team } from './plan-teams.ts';

/** What one rank has of a result. All ranks have the same blocks and arrays, if only empty. */
export interface Share {
  readonly data: DataObject;
  /** Until the data is spread: the ranks for which the first of them holds it. */
  readonly team?: Team['ranks'];
  /** Whether rank 0 has all of it. */
  readonly isWhole?: boolean;
  /** Whether its cells, once gathered, may be in another order than in a serial run. */
  readonly isReordered?: boolean;
}
