import type { Extent } from '../src/data/lattice.ts';
import { CellwrightError } from '../src/errors.ts';
import type { Part } from '../src/filters/pieces/part.ts';
import { checkOptions, isNumbers, type OptionKinds, wholeNumber } from '../src/options.ts';

/** What to ask of a node. */
export interface UpdateOptions {
  /** Which piece, counted from 0. Default: 0. */
  piece?: number;
  /** How many pieces the result is divided into. 0 asks for nothing. Default: 1. */
  pieces?: number;
  /** Layers of neighbouring cells round the part, marked in `vtkGhostType`. Default: 0. */
  ghostLevels?: number;
  /** Of a grid: exactly this box of point indices, as far as the grid reaches. Default: all. */
  extent?: Extent;
  /** Rejects the update with the code `'cancelled'`, and stops the runs that only it waits for. */
  signal?: AbortSignal;
}

const KINDS: OptionKinds<UpdateOptions> = {
  piece: { kind: wholeNumber(0) },
  pieces: { kind: wholeNumber(0) },
  ghostLevels: { kind: wholeNumber(0) },
  extent: {
    kind: {
      expected: 'six whole numbers',
      accepts: (value) => isNumbers(value) && value.length === 6 && value.every(Number.isInteger),
    },
  },
  signal: {
    kind: { expected: 'an AbortSignal', accepts: (value) => value instanceof AbortSignal },
  },
};

export function toPart(options: UpdateOptions): Part {
  const { piece = 0, pieces = 1, ghostLevels = 0, extent } = checkOptions('update', KINDS, options);
  if (piece < Math.max(pieces, 1)) return { piece, pieces, ghostLevels, extent };
  throw new CellwrightError(
    'bad-option',
    `The piece of update must be below pieces (${pieces}), not ${piece}`,
  );
}
