import { dimensionsOfExtent, type Extent } from '../../data/lattice.ts';

export const EMPTY_EXTENT: Extent = [0, -1, 0, -1, 0, -1];

export function isEmptyExtent(extent: Extent): boolean {
  return dimensionsOfExtent(extent).includes(0);
}

/**
 * The box of a grid that falls to one piece, found by halving the longest axis again and again.
 * Neighbours share points but no cell, and a piece for which no cell is left is empty.
 */
export function splitExtent(whole: Extent, piece: number, pieces: number): Extent {
  if (pieces === 1) return whole;
  const [low, high] = halveExtent(whole, pieces);
  const lower = pieces >> 1;
  return piece < lower
    ? splitExtent(low, piece, lower)
    : splitExtent(high, piece - lower, pieces - lower);
}

/** The boxes of the lower half of some pieces, and of the rest. */
export function halveExtent(whole: Extent, pieces: number): [low: Extent, high: Extent] {
  const cells = dimensionsOfExtent(whole).map((points) => points - 1);
  const longest = Math.max(...cells);
  if (longest < 2) return [whole, EMPTY_EXTENT];
  const axis = cells.lastIndexOf(longest);
  const middle = whole[2 * axis] + Math.round((longest * (pieces >> 1)) / pieces);
  const [low, high]: [...Extent][] = [[...whole], [...whole]];
  low[2 * axis + 1] = high[2 * axis] = middle;
  return [low, high];
}

/** The extent with `layers` more cells on each side, as far as it lies in `whole`. */
export function growExtent(extent: Extent, layers: number, whole: Extent): Extent {
  if (isEmptyExtent(extent)) return EMPTY_EXTENT;
  const grown: [...Extent] = [...extent];
  for (let low = 0; low < 6; low += 2) {
    grown[low] = Math.max(extent[low] - layers, whole[low]);
    grown[low + 1] = Math.min(extent[low + 1] + layers, whole[low + 1]);
  }
  return isEmptyExtent(grown) ? EMPTY_EXTENT : grown;
}
