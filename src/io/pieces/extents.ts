import { dimensionsOfExtent, type Extent } from '../../data/lattice.ts';

export function mapExtent(valueAt: (index: number) => number): Extent {
  return [valueAt(0), valueAt(1), valueAt(2), valueAt(3), valueAt(4), valueAt(5)];
}

export function volumeOf(extent: Extent): number {
  const [x, y, z] = dimensionsOfExtent(extent);
  return x * y * z;
}

/** The box around the extents that are not empty. */
export function unionOfExtents(extents: readonly Extent[]): Extent {
  const filled = extents.filter((extent) => volumeOf(extent) > 0);
  if (filled.length === 0) return [0, -1, 0, -1, 0, -1];
  return filled.reduce((a, b) => mapExtent((i) => (i % 2 ? Math.max : Math.min)(a[i], b[i])));
}

export function intersectExtents(a: Extent, b: Extent): Extent {
  return mapExtent((i) => (i % 2 ? Math.min : Math.max)(a[i], b[i]));
}

/** The first and last cell index along each axis. An axis on which `whole` is flat has one cell. */
export function cellExtent(extent: Extent, whole: Extent): Extent {
  return mapExtent((i) => (i % 2 && whole[i] > whole[i - 1] ? extent[i] - 1 : extent[i]));
}

/** A run of layers of cells along the slowest axis that has any, or undefined if it is empty. */
export function slabOf(
  whole: Extent,
  rangeOf: (layers: number) => readonly [number, number],
): Extent | undefined {
  const low =
    2 *
    Math.max(
      dimensionsOfExtent(whole).findLastIndex((points) => points > 1),
      0,
    );
  const [start, end] = rangeOf(Math.max(whole[low + 1] - whole[low], 1));
  if (start === end) return undefined;
  const slab = mapExtent((i) =>
    i === low ? whole[low] + start : i === low + 1 ? whole[low] + end : whole[i],
  );
  return intersectExtents(slab, whole);
}
