import type { Dataset } from '../../data/dataset.ts';
import type { Extent } from '../../data/lattice.ts';
import type { InputFile } from '../input-file.ts';
import type { Span } from '../reading.ts';
import { cellExtent, intersectExtents, slabOf, unionOfExtents, volumeOf } from './extents.ts';
import type { AnyGrid } from './merge-grids.ts';
import { readEach } from './read-each.ts';
import { rangeOfShare, type Share } from './share.ts';

/** A piece of a dataset, in the same file or in another, that has not been read yet. */
export interface Piece {
  /** Of a grid. */
  readonly extent?: Extent;
  read(span: Span): Promise<Dataset>;
}

/** Reads the pieces that fall to a share and joins them. Gives undefined if none do. */
export async function readPieces(
  file: InputFile,
  all: readonly Piece[],
  share: Share,
): Promise<Dataset | undefined> {
  const { chosen, slab } = choose(all, share);
  const datasets = await readEach(file, chosen, (piece, span) => piece.read(span));
  const [first] = datasets;
  if (datasets.length <= 1 && !slab) return first;
  if (first?.kind === 'polygonal' || first?.kind === 'unstructured') {
    return (await import('./merge-meshes.ts')).mergeMeshes(datasets, first.kind, file);
  }
  const grids = (datasets as AnyGrid[]).filter(({ pointCount }) => pointCount > 0);
  if (grids.length === 0) return first;
  const { mergeGrids } = await import('./merge-grids.ts');
  return file.build(() =>
    mergeGrids(file, grids, slab ?? unionOfExtents(grids.map(({ extent }) => extent))),
  );
}

/** A run of a grid's pieces need not make a box, so a share of several is a slab cut out of them. */
function choose(all: readonly Piece[], share: Share): { chosen: readonly Piece[]; slab?: Extent } {
  const extents = all.flatMap(({ extent }) => (extent ? [extent] : []));
  if (share.pieces === 1 || share.pieces >= all.length || extents.length < all.length) {
    return { chosen: all.slice(...rangeOfShare(share, all.length)) };
  }
  const whole = unionOfExtents(extents);
  const slab = slabOf(whole, (layers) => rangeOfShare(share, layers));
  if (!slab) return { chosen: [] };
  const meets = (extent: Extent): boolean =>
    volumeOf(intersectExtents(cellExtent(extent, whole), cellExtent(slab, whole))) > 0;
  return { chosen: all.filter((_, index) => meets(extents[index])), slab };
}
