import type { Extent } from '../../data/lattice.ts';
import { growExtent, splitExtent } from './split-extent.ts';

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

/** The box of a grid that a part owns, and that box with its ghost layers. */
export function extentsOfPart(whole: Extent, part: Part): { owned: Extent; padded: Extent } {
  const asked = growExtent(part.extent ?? whole, 0, whole);
  const owned = splitExtent(asked, part.piece, part.pieces);
  return { owned, padded: growExtent(owned, part.ghostLevels, whole) };
}
