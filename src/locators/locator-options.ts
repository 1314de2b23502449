import { type OptionKinds, wholeNumber } from '../options.ts';
import { DEEPEST_LEVEL } from './structures/settings.ts';
import { TOLERANCE_RULE } from './tolerance.ts';

export interface CellLocatorOptions {
  /**
   * A bounding-volume hierarchy, or uniform bins. Default: `'auto'`, which is arithmetic for an
   * image or a rectilinear grid, bins for solids of fairly even size, and else a hierarchy.
   */
  structure?: 'auto' | 'bvh' | 'bins';
  /** The most cells in a hierarchy's leaf, or the least average over the bins. Default: 8. */
  cellsPerNode?: number;
  /**
   * The depth of a hierarchy, or 2 to this power as the bins along each axis. Default: `'auto'`,
   * which follows from `cellsPerNode`.
   */
  level?: number | 'auto';
  /** A limit on the level. Default: 128. */
  maxLevel?: number;
  /**
   * How near a point must be to a cell, or a segment to a vertex or a line, in world units.
   * Default: a millionth of the diagonal, or the rounding of the coordinates if that is more.
   */
  tolerance?: number;
  /** Whether to keep a box for each cell, in four bytes, to spare most tests. Default: true. */
  cacheCellBounds?: boolean;
  /** Without its lists of cells a locator is smaller, but gives only `boxes`. Default: true. */
  keepCellLists?: boolean;
  /** Whether to build on first use, and not at once. Default: true. */
  lazy?: boolean;
}

const LEVELS = wholeNumber(0, DEEPEST_LEVEL);

export const LOCATOR_OPTIONS: OptionKinds<CellLocatorOptions> = {
  structure: { kind: 'choice', choices: ['auto', 'bvh', 'bins'] },
  cellsPerNode: { kind: wholeNumber(1) },
  level: {
    kind: {
      expected: `"auto" or ${LEVELS.expected}`,
      accepts: (value) => value === 'auto' || LEVELS.accepts(value),
    },
  },
  maxLevel: { kind: LEVELS },
  tolerance: TOLERANCE_RULE,
  cacheCellBounds: { kind: 'boolean' },
  keepCellLists: { kind: 'boolean' },
  lazy: { kind: 'boolean' },
};
