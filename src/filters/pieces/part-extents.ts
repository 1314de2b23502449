import type { Extent } from '../../data/lattice.ts';
import type { Part } from './part.ts';
import { growExtent, splitExtent } from './split-extent.ts';

/** The box of a grid that a part owns, and that box with its ghost layers. */
export function extentsOfPart(whole: Extent, part: Part): { owned: Extent; padded: Extent } {
  const asked = growExtent(part.extent ?? whole, 0, whole);
  const owned = splitExtent(asked, part.piece, part.pieces);
  return { owned, padded: growExtent(owned, part.ghostLevels, whole) };
}
