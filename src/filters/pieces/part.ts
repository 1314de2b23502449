import type { Extent } from '../../data/lattice.ts';

/** The part of a result that is asked for. */
export interface Part {
  readonly piece: number;
  readonly pieces: number;
  /** Layers of neighbouring cells round it. */
  readonly ghostLevels: number;
  /** Of a grid: the box that is split into pieces. None for all of it. */
  readonly extent: Extent | undefined;
}

export function isWhole({ pieces, extent }: Part): boolean {
  return pieces === 1 && !extent;
}
